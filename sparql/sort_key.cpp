#include "sparql/sort_key.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "base/checkpoint.hpp"
#include "rdf/triple_term.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::sparql {
namespace {

/// Where a number, a time or a duration lies on one line. Empty for the infinities.
std::optional<xsd::Decimal> magnitude_of(const xsd::Value& value) {
  constexpr std::int64_t seconds_a_mean_month = 2'629'746;
  if (const auto* number = std::get_if<xsd::Number>(&value)) return number->to_decimal();
  if (const auto* time = std::get_if<xsd::DateTime>(&value)) return time->instant();
  const auto& duration = std::get<xsd::Duration>(value);
  return duration.months * xsd::Decimal(seconds_a_mean_month) + duration.seconds;
}

}  // namespace

SortKey::SortKey(rdf::TermView term) : term_(term) {
  checkpoint();
  const xsd::Value value = xsd::value_within_limits(term);
  if (term.is_triple()) {
    kind_ = Kind::triple;
  } else if (!term.is_literal()) {
    kind_ = term.is_iri() ? Kind::iri : term.is_blank() ? Kind::blank : Kind::unbound;
  } else if (const auto* number = std::get_if<xsd::Number>(&value)) {
    kind_ = std::isnan(number->to_double()) ? Kind::not_a_number : Kind::number;
    if (kind_ == Kind::number) rough_ = number->to_double();
  } else if (const auto* truth = std::get_if<bool>(&value)) {
    kind_ = Kind::boolean;
    rough_ = *truth ? 1 : 0;
  } else if (std::holds_alternative<xsd::DateTime>(value) || std::holds_alternative<xsd::Duration>(value)) {
    kind_ = std::holds_alternative<xsd::DateTime>(value) ? Kind::time : Kind::duration;
    rough_ = magnitude_of(value)->to_double();
  }
}

std::weak_ordering SortKey::operator<=>(const SortKey& other) const {
  checkpoint();
  if (kind_ != other.kind_) return kind_ <=> other.kind_;
  if (kind_ == Kind::triple) {
    const auto keys = [](rdf::TermView triple) {
      const auto [subject, predicate, object] = rdf::parts_of(triple);
      return std::tuple(SortKey(subject), SortKey(predicate), SortKey(object));
    };
    return keys(term_) <=> keys(other.term_);
  }
  if (rough_ != other.rough_) return rough_ < other.rough_ ? std::weak_ordering::less : std::weak_ordering::greater;
  if (kind_ == Kind::text || kind_ <= Kind::iri) return term_ <=> other.term_;
  if (kind_ == Kind::boolean || kind_ == Kind::not_a_number || term_ == other.term_) {
    return std::weak_ordering::equivalent;
  }
  const auto left = magnitude_of(xsd::value_of(term_));
  const auto right = magnitude_of(xsd::value_of(other.term_));
  // An exact number too large for a double is still short of infinity.
  return rough_ > 0 && !(left && right) ? right <=> left : left <=> right;
}

std::vector<std::uint32_t> rank_terms(std::span<const rdf::TermView> terms) {
  const std::vector<SortKey> keys(terms.begin(), terms.end());
  std::vector<std::uint32_t> sorted(terms.size());
  std::iota(sorted.begin(), sorted.end(), 0);
  const auto is_before = [&](std::uint32_t left, std::uint32_t right) { return keys[left] < keys[right]; };
  std::ranges::sort(sorted, is_before);

  std::vector<std::uint32_t> ranks(terms.size());
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    ranks[sorted[i]] = ranks[sorted[i - 1]] + (is_before(sorted[i - 1], sorted[i]) ? 1 : 0);
  }
  return ranks;
}

}  // namespace wend::sparql
