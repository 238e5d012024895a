#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <span>
#include <string>
#include <vector>

#include "sparql/algebra.hpp"

namespace wend::sparql::functions {

/// The list of an IN, indexed so that a value need not be compared with every member.
class MemberIndex {
 public:
  /// A shorter list is searched from end to end.
  static constexpr std::size_t fewest_members = 16;

  explicit MemberIndex(std::span<const Expression> members);

  /// The members that decide the outcome: all that may equal the value, and one of each kind that may be an error.
  [[nodiscard]] std::vector<const Expression*> candidates(rdf::TermView value) const;

 private:
  boost::unordered_flat_map<std::string, std::vector<const Expression*>> by_key_;
  std::vector<const Expression*> always_;
};

}  // namespace wend::sparql::functions
