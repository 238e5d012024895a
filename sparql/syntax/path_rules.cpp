#include "rdf/vocabulary.hpp"
#include "sparql/syntax/grammar.hpp"

namespace wend::sparql::syntax {
namespace {

Path path_around(Path::Kind kind, Path part) {
  Path path{kind};
  path.parts.push_back(std::move(part));
  return path;
}

}  // namespace

Path Grammar::path_alternative() {
  Path first = path_sequence();
  if (!in_.at("|")) return first;
  Path path = path_around(Path::Kind::alternative, std::move(first));
  while (in_.accept("|")) path.parts.push_back(path_sequence());
  return path;
}

Path Grammar::path_sequence() {
  Path first = path_elt_or_inverse();
  if (!in_.at("/")) return first;
  Path path = path_around(Path::Kind::sequence, std::move(first));
  while (in_.accept("/")) path.parts.push_back(path_elt_or_inverse());
  return path;
}

Path Grammar::path_elt_or_inverse() {
  const bool is_inverse = in_.accept("^");
  Path path = path_primary();
  if (in_.accept("*")) {
    path = path_around(Path::Kind::zero_or_more, std::move(path));
  } else if (in_.accept("+")) {
    path = path_around(Path::Kind::one_or_more, std::move(path));
  } else if (in_.accept("?")) {
    path = path_around(Path::Kind::zero_or_one, std::move(path));
  }
  if (is_inverse) return path_around(Path::Kind::inverse, std::move(path));
  return path;
}

Path Grammar::path_primary() {
  if (in_.accept("(")) {
    Path path = path_alternative();
    in_.expect(")");
    return path;
  }
  if (!in_.accept("!")) return path_link();
  if (!in_.accept("(")) return path_around(Path::Kind::negated, path_one_in_property_set());
  Path set{Path::Kind::negated};
  if (in_.at(")")) {
    patterns_.take(in_.offset());
  } else {
    do {
      set.parts.push_back(path_one_in_property_set());
    } while (in_.accept("|"));
  }
  in_.expect(")");
  return set;
}

Path Grammar::path_one_in_property_set() {
  return in_.accept("^") ? path_around(Path::Kind::inverse, path_link()) : path_link();
}

Path Grammar::path_link() {
  patterns_.take(in_.offset());
  return {.iri = in_.accept("a") ? std::string(rdf::vocabulary::rdf_type) : iri()};
}

}  // namespace wend::sparql::syntax
