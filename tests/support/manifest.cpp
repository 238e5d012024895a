#include "tests/support/manifest.hpp"

#include <algorithm>
#include <stdexcept>

#include "rdf/reader.hpp"
#include "rdf/vocabulary.hpp"
#include "tests/support/paths.hpp"

namespace wend::testing {

std::optional<std::filesystem::path> w3c_file(std::string_view iri) {
  if (!iri.starts_with(w3c_site)) return std::nullopt;
  return shared_data(std::string("w3c/").append(iri.substr(w3c_site.size())));
}

std::vector<Tuple> w3c_triples(std::string_view iri) {
  const auto file = w3c_file(iri);
  if (!file) throw std::runtime_error("no copy of " + std::string(iri));
  std::vector<Tuple> triples;
  const std::string bytes = read_file(*file);
  const rdf::Reading reading = rdf::read(
      {.bytes = bytes, .base = iri, .name = iri, .strict = true},
      [&](auto s, auto p, auto o) { triples.push_back({rdf::Term::of(s), rdf::Term::of(p), rdf::Term::of(o)}); });
  if (!reading.errors.empty()) throw std::runtime_error(std::string(iri) + ": " + reading.errors.front().describe());
  return distinct(std::move(triples));
}

std::string_view local_name(std::string_view iri) { return iri.substr(iri.find_last_of("#/") + 1); }

std::vector<rdf::Term> Manifest::all(const rdf::Term& node, std::string_view property) const {
  std::vector<rdf::Term> objects;
  const auto subject_of = [](const Tuple& triple) -> const rdf::Term& { return triple[0]; };
  for (const Tuple& triple : std::ranges::equal_range(triples_, node, {}, subject_of)) {
    if (local_name(triple[1].value) == property) objects.push_back(triple[2]);
  }
  return objects;
}

rdf::Term Manifest::one(const rdf::Term& node, std::string_view property) const {
  const std::vector<rdf::Term> objects = all(node, property);
  return objects.empty() ? rdf::Term{} : objects.front();
}

std::vector<rdf::Term> Manifest::list(rdf::Term head) const {
  std::vector<rdf::Term> members;
  for (; one(head, "first").view().bound(); head = one(head, "rest")) members.push_back(one(head, "first"));
  return members;
}

rdf::Term Manifest::instance(std::string_view type) const {
  const auto found = std::ranges::find_if(triples_, [type](const Tuple& triple) {
    return triple[1].value == rdf::vocabulary::rdf_type && local_name(triple[2].value) == type;
  });
  return found == triples_.end() ? rdf::Term{} : found->front();
}

std::vector<rdf::Term> Manifest::entries() const {
  std::vector<rdf::Term> tests = list(one(instance("Manifest"), "entries"));
  std::erase_if(tests, [this](const rdf::Term& test) {
    const std::string approval = one(test, "approval").value;
    return approval.ends_with("Withdrawn") || approval.ends_with("Rejected");
  });
  return tests;
}

}  // namespace wend::testing
