#include "heuristics/iri_shape.hpp"

#include <algorithm>

namespace wend::heuristics {

namespace {

void append_shape(std::string& shape, std::string_view part) {
  constexpr std::size_t shortest_hash = 8;
  const std::size_t start = shape.size();
  bool in_number = false;
  std::size_t numbers = 0;
  for (const char c : part) {
    const bool is_digit = c >= '0' && c <= '9';
    if (!is_digit || !in_number) shape += is_digit ? '#' : c;
    if (is_digit && !in_number) ++numbers;
    in_number = is_digit;
  }
  const bool is_hash = part.size() >= shortest_hash && part.find_first_not_of("0123456789abcdefABCDEF-") == part.npos;
  if (is_hash || numbers > 2) shape.replace(start, shape.npos, "*");
}

}  // namespace

std::string shape_of(std::string_view iri) {
  if (const std::size_t scheme = iri.find("://"); scheme != iri.npos) iri.remove_prefix(scheme + 3);
  std::string shape;
  while (true) {
    const std::size_t end = std::min(iri.find_first_of("/#?"), iri.size());
    append_shape(shape, iri.substr(0, end));
    if (end == iri.size()) return shape;
    shape += iri[end] == '?' ? '?' : '/';
    iri.remove_prefix(end + 1);
  }
}

std::string generic_shape(std::string_view shape) {
  return std::string(shape.substr(0, shape.find_last_of("/?") + 1)) + "*";
}

}  // namespace wend::heuristics
