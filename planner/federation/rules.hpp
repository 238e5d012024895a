#pragma once

#include <functional>
#include <string_view>

#include "planner/federation/void_store.hpp"
#include "rdf/term.hpp"

/// The relevant dataset discovery rules of Akar et al., "Querying the Web of Interlinked Datasets using VOID
/// Descriptions" (2012), under their numbers. Each gives those of a pattern's datasets that it finds relevant.
namespace wend::planner::rules {

/// A triple pattern, with an unbound term for each variable, and the datasets still selected for it.
struct Selected {
  rdf::TermView subject, predicate, object;
  DatasetSet datasets;

  [[nodiscard]] bool names_a_class() const;
};

/// For two patterns of which the object of the first is the subject of the second.
struct Chain {
  DatasetSet first, second;
};

/// Vocabularies: that of the predicate, and that of the class.
DatasetSet rule_1(const VoidStore& store, const Selected& pattern);
DatasetSet rule_2(const VoidStore& store, const Selected& pattern);

/// Unites what the internal and the external rule of a pair found.
DatasetSet rule_3(const DatasetSet& internal, const DatasetSet& external);

/// Linking to an IRI: its owners, and those that link to an owner.
DatasetSet rule_4(const VoidStore& store, const Selected& pattern);
DatasetSet rule_5(const VoidStore& store, const Selected& pattern);

/// An IRI links to: its owners, with objects of their own and with those of other datasets.
DatasetSet rule_6(const VoidStore& store, const Selected& pattern);
DatasetSet rule_7(const VoidStore& store, const Selected& pattern);

/// Chaining: inside a dataset, and by a linkset.
Chain rule_8(const VoidStore& store, const Selected& first, const Selected& second);
Chain rule_9(const VoidStore& store, const Selected& first, const Selected& second);

/// A shared object: both link inside a dataset, and both link to a third. For `pattern`, given `other`.
DatasetSet rule_10(const VoidStore& store, const Selected& pattern, const Selected& other);
DatasetSet rule_11(const VoidStore& store, const Selected& pattern, const Selected& other);

/// A shared subject.
DatasetSet rule_12(const VoidStore& store, const Selected& pattern, const Selected& other);

/// Rules 10 and 11, and the two cases that they miss: one side links inside its dataset and the other from outside, or
/// the object is a literal or an IRI that no dataset owns.
DatasetSet shared_object(const VoidStore& store, const Selected& pattern, const Selected& other);

/// Hears the name of a rule, and the datasets that it leaves.
using Narrow = std::function<void(std::string_view rule, const DatasetSet& relevant)>;

/// Applies rules 1 to 7 and the partitions, which look at one pattern alone.
void single_step(const VoidStore& store, const Selected& pattern, const Narrow& narrow);

}  // namespace wend::planner::rules
