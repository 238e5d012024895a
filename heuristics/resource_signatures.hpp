#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <functional>
#include <vector>
#include "evaluation/store.hpp"
#include "heuristics/node_messages.hpp"

namespace wend::heuristics {

/// The kinds of edge and the types that the documents read so far give each resource, whether or not it was fetched.
class ResourceSignatures {
 public:
  /// One bit for each kind of edge and each type. Past 64 of them, bits are shared.
  using Marks = std::uint64_t;

  explicit ResourceSignatures(evaluation::Store& store);

  /// Reads the triples that are new, and tells of each resource whose marks change. Returns the marks that these
  /// triples give to `about`.
  Marks catch_up(rdf::TermId about, const std::function<void(rdf::TermId)>& changed);

  [[nodiscard]] Marks marks(rdf::TermId term) const { return term < marks_.size() ? marks_[term] : 0; }
  /// Those of them that stand for types.
  [[nodiscard]] Marks types(rdf::TermId term) const { return marks(term) & type_marks_; }
  Marks mark_of(const Edge& edge);
  /// The first edge that got each of the marks.
  [[nodiscard]] std::vector<Edge> edges(Marks marks) const;

 private:
  const evaluation::Store& store_;
  rdf::TermId rdf_type_;
  rdf::Position seen_ = 0;
  std::vector<Marks> marks_;
  Marks type_marks_ = 0;
  boost::unordered_flat_map<std::uint64_t, Marks> by_edge_;
  std::vector<Edge> edges_;
};

}  // namespace wend::heuristics
