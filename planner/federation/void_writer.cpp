#include "planner/federation/void_writer.hpp"

#include <optional>

#include "rdf/vocabulary.hpp"

namespace wend::planner {
namespace {

using Spaces = std::set<std::string, std::less<>>;

/// More URI spaces than this are widened, to keep a description short.
constexpr std::size_t max_spaces_of_host = 32;
constexpr std::size_t max_spaces = 2048;

/// The member that the text starts with, of spaces of which none starts with another.
std::optional<std::string> space_of(const Spaces& spaces, std::string_view text) {
  const auto after = spaces.upper_bound(text);
  if (after == spaces.begin() || !text.starts_with(*std::prev(after))) return std::nullopt;
  return *std::prev(after);
}

/// The stem up to so many folders after its host.
std::string shortened(const std::string& stem, int folders) {
  const std::size_t authority = stem.find("://");
  std::size_t end = authority == std::string::npos ? stem.find(':') : stem.find('/', authority + 3);
  for (; folders > 0 && end != std::string::npos; --folders) end = stem.find_first_of("/#", end + 1);
  return end == std::string::npos ? stem : stem.substr(0, end + 1);
}

/// Each stem as `widen` gives it, but for those that start with another.
template <class Widen>
Spaces widest(const Spaces& stems, Widen widen) {
  Spaces all;
  for (const std::string& stem : stems) all.insert(widen(stem));
  Spaces kept;
  for (const std::string& stem : all) {
    if (!space_of(kept, stem)) kept.insert(stem);
  }
  return kept;
}

/// A short list of disjoint URI spaces that hold all the stems.
Spaces spaces_around(const Spaces& stems) {
  std::map<std::string, Spaces> by_host;
  for (const std::string& stem : stems) by_host[shortened(stem, 0)].insert(stem);
  Spaces spaces;
  for (auto& [host, own] : by_host) {
    int folders = 3;
    do {
      own = widest(own, [&](const std::string& stem) { return shortened(stem, folders); });
    } while (own.size() > max_spaces_of_host && folders-- > 0);
    spaces.merge(own);
  }
  return widest(spaces, [&](const std::string& space) {
    return spaces.size() > max_spaces ? space.substr(0, space.find(':') + 1) : space;
  });
}

/// As VoID has it: the term without its local name, and without a final "#".
std::string vocabulary_of(const std::string& term) {
  if (const std::size_t hash = term.rfind('#'); hash != std::string::npos) return term.substr(0, hash);
  return term.substr(0, term.find_last_of("/:") + 1);
}

std::string as_iri(const std::string& text) { return rdf::to_ntriples(rdf::TermView::iri(text)); }
std::string as_string(const std::string& text) { return rdf::to_ntriples(rdf::TermView::literal(text)); }

std::string spell_counts(const Counts& counts) {
  return "void:triples " + std::to_string(counts.triples) + " ; void:distinctSubjects " +
         std::to_string(counts.subjects) + " ; void:distinctObjects " + std::to_string(counts.objects);
}

std::string spell_dataset(const VoidStatistics& statistics, const Spaces& spaces, const std::string& endpoint) {
  std::string out = " a void:Dataset";
  const auto say = [&](const std::string& statement) { out += " ;\n  " + statement; };
  if (!endpoint.empty()) say("void:sparqlEndpoint " + as_iri(endpoint));
  for (const std::string& space : spaces) say("void:uriSpace " + as_string(space));

  Spaces vocabularies;
  const auto add_vocabularies = [&](const auto& partitions) {
    for (const auto& [term, counts] : partitions) {
      if (!rdf::vocabulary::is_built_in(term)) vocabularies.insert(vocabulary_of(term));
    }
  };
  add_vocabularies(statistics.properties);
  add_vocabularies(statistics.classes);
  for (const std::string& vocabulary : vocabularies) say("void:vocabulary " + as_iri(vocabulary));

  say(spell_counts(statistics.counts));
  say("void:properties " + std::to_string(statistics.properties.size()) + " ; void:classes " +
      std::to_string(statistics.classes.size()));
  for (const auto& [property, counts] : statistics.properties) {
    say("void:propertyPartition [ void:property " + as_iri(property) + " ;\n    " + spell_counts(counts) + " ]");
  }
  for (const auto& [type, instances] : statistics.classes) {
    say("void:classPartition [ void:class " + as_iri(type) + " ; void:entities " + std::to_string(instances) + " ]");
  }
  return out + " .\n";
}

std::string spell_linksets(const VoidStatistics& statistics, const Spaces& spaces, const std::string& dataset,
                           const std::string& label) {
  std::map<std::string, Spaces> foreign;
  for (const auto& [link, triples] : statistics.links) {
    if (!space_of(spaces, link.second)) foreign[link.first].insert(link.second);
  }
  for (auto& [predicate, stems] : foreign) stems = spaces_around(stems);
  std::map<std::pair<std::string, std::string>, std::uint64_t> linksets;
  for (const auto& [link, triples] : statistics.links) {
    const auto& [predicate, stem] = link;
    if (!space_of(spaces, stem)) linksets[{*space_of(foreign[predicate], stem), predicate}] += triples;
  }

  std::string out;
  std::map<std::string, std::string> targets;
  for (const auto& [link, triples] : linksets) {
    const auto& [space, predicate] = link;
    const auto [target, is_new] = targets.emplace(space, label + "-" + std::to_string(targets.size()));
    if (is_new) out += "\n" + target->second + " a void:Dataset ; void:uriSpace " + as_string(space) + " .\n";
    out += dataset + " void:subset [ a void:Linkset ;\n  void:subjectsTarget ";
    out += dataset + " ; void:objectsTarget " + target->second;
    out += " ;\n  void:linkPredicate " + as_iri(predicate) + " ; void:triples " + std::to_string(triples) + " ] .\n";
  }
  return out;
}

}  // namespace

std::string write_void(const VoidStatistics& statistics, const std::string& name, const std::string& endpoint) {
  const Spaces spaces = spaces_around({statistics.subject_stems.begin(), statistics.subject_stems.end()});
  const std::string description = spell_dataset(statistics, spaces, endpoint);
  // The labels differ from one dataset to the next, so that descriptions can be concatenated.
  const std::string label = "_:d" + std::to_string(std::hash<std::string>()(name + description));
  const std::string dataset = name.empty() ? label : as_iri(name);
  return "@prefix void: <http://rdfs.org/ns/void#> .\n\n" + dataset + description +
         spell_linksets(statistics, spaces, dataset, label);
}

}  // namespace wend::planner
