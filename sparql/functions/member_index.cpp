#include "sparql/functions/member_index.hpp"

#include <utility>

#include "base/checkpoint.hpp"
#include "sparql/functions/functions.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::sparql::functions {

MemberIndex::MemberIndex(std::span<const Expression> members) {
  // Whether a comparison with a string or a number is an error depends on the other side alone.
  bool has_plain_value = false;
  for (const Expression& member : members) {
    checkpoint(4);
    const rdf::TermView term = member.term.view();
    const bool is_constant = member.function == Function::constant;
    const bool never_fails = is_constant && (term.is_iri() || !term.language.empty());
    const bool is_plain_value =
        is_constant && (xsd::is_simple(term) || std::holds_alternative<xsd::Number>(xsd::value_of(term)));
    const bool is_first = is_plain_value && !std::exchange(has_plain_value, true);
    const bool is_indexed = !is_first && (never_fails || is_plain_value);
    (is_indexed ? by_key_[equality_key(term).value] : always_).push_back(&member);
  }
}

std::vector<const Expression*> MemberIndex::candidates(rdf::TermView value) const {
  std::vector<const Expression*> members = always_;
  if (const auto alike = by_key_.find(equality_key(value).value); alike != by_key_.end()) {
    members.insert(members.end(), alike->second.begin(), alike->second.end());
  }
  return members;
}

}  // namespace wend::sparql::functions
