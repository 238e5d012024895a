#include "rdf/prefixes.hpp"

#include <algorithm>
#include <array>

#include "base/ascii.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::rdf {
namespace {

struct WellKnown {
  std::string_view prefix;
  std::string_view iri;
};

constexpr auto well_known = std::to_array<WellKnown>({
    {"acl", "http://www.w3.org/ns/auth/acl#"},
    {"as", "https://www.w3.org/ns/activitystreams#"},
    {"bf", "http://id.loc.gov/ontologies/bibframe/"},
    {"bibo", "http://purl.org/ontology/bibo/"},
    {"cc", "http://creativecommons.org/ns#"},
    {"csvw", "http://www.w3.org/ns/csvw#"},
    {"dbc", "http://dbpedia.org/resource/Category:"},
    {"dbo", "http://dbpedia.org/ontology/"},
    {"dbp", "http://dbpedia.org/property/"},
    {"dbr", "http://dbpedia.org/resource/"},
    {"dc", "http://purl.org/dc/elements/1.1/"},
    {"dcat", "http://www.w3.org/ns/dcat#"},
    {"dcterms", "http://purl.org/dc/terms/"},
    {"dct", "http://purl.org/dc/terms/"},
    {"doap", "http://usefulinc.com/ns/doap#"},
    {"foaf", "http://xmlns.com/foaf/0.1/"},
    {"geo", "http://www.w3.org/2003/01/geo/wgs84_pos#"},
    {"gn", "http://www.geonames.org/ontology#"},
    {"gndo", "https://d-nb.info/standards/elementset/gnd#"},
    {"gr", "http://purl.org/goodrelations/v1#"},
    {"gvp", "http://vocab.getty.edu/ontology#"},
    {"hydra", "http://www.w3.org/ns/hydra/core#"},
    {"ldp", "http://www.w3.org/ns/ldp#"},
    {"madsrdf", "http://www.loc.gov/mads/rdf/v1#"},
    {"oa", "http://www.w3.org/ns/oa#"},
    {"odrl", "http://www.w3.org/ns/odrl/2/"},
    {"og", "http://ogp.me/ns#"},
    {"org", "http://www.w3.org/ns/org#"},
    {"owl", vocabulary::owl},
    {"pim", "http://www.w3.org/ns/pim/space#"},
    {"prov", "http://www.w3.org/ns/prov#"},
    {"qb", "http://purl.org/linked-data/cube#"},
    {"rdf", vocabulary::rdf},
    {"rdfa", "http://www.w3.org/ns/rdfa#"},
    {"rdfs", vocabulary::rdfs},
    {"schema", "http://schema.org/"},
    {"sd", "http://www.w3.org/ns/sparql-service-description#"},
    {"sh", "http://www.w3.org/ns/shacl#"},
    {"sioc", "http://rdfs.org/sioc/ns#"},
    {"skos", "http://www.w3.org/2004/02/skos/core#"},
    {"skosxl", "http://www.w3.org/2008/05/skos-xl#"},
    {"solid", "http://www.w3.org/ns/solid/terms#"},
    {"sosa", "http://www.w3.org/ns/sosa/"},
    {"time", "http://www.w3.org/2006/time#"},
    {"tree", "https://w3id.org/tree#"},
    {"vann", "http://purl.org/vocab/vann/"},
    {"vcard", "http://www.w3.org/2006/vcard/ns#"},
    {"void", "http://rdfs.org/ns/void#"},
    {"wd", "http://www.wikidata.org/entity/"},
    {"wdrs", "http://www.w3.org/2007/05/powder-s#"},
    {"wdt", "http://www.wikidata.org/prop/direct/"},
    {"wikibase", "http://wikiba.se/ontology#"},
    {"xsd", vocabulary::xsd},
});

}  // namespace

std::optional<std::string_view> well_known_namespace(std::string_view prefix) {
  const auto* found = std::ranges::find(well_known, prefix, &WellKnown::prefix);
  if (found == well_known.end()) return std::nullopt;
  return found->iri;
}

std::optional<std::string> expand_well_known(std::string_view name) {
  const std::size_t colon = name.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const auto iri = well_known_namespace(name.substr(0, colon));
  if (!iri) return std::nullopt;
  return std::string(*iri).append(name.substr(colon + 1));
}

std::optional<std::string> abbreviate(std::string_view iri, std::string_view prefix, std::string_view name_space) {
  if (!iri.starts_with(name_space)) return std::nullopt;
  const std::string_view local = iri.substr(name_space.size());
  const auto is_plain = [](char c) { return ascii::is_alphanumeric(c) || c == '_' || c == '-'; };
  if (local.starts_with('-') || !std::ranges::all_of(local, is_plain)) return std::nullopt;
  return std::string(prefix).append(":").append(local);
}

}  // namespace wend::rdf
