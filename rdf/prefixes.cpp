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
    {"bd", "http://www.bigdata.com/rdf#"},
    {"bds", "http://www.bigdata.com/rdf/search#"},
    {"bf", "http://id.loc.gov/ontologies/bibframe/"},
    {"bibo", "http://purl.org/ontology/bibo/"},
    {"bif", "bif:"},
    {"cc", "http://creativecommons.org/ns#"},
    {"csvw", "http://www.w3.org/ns/csvw#"},
    {"dbc", "http://dbpedia.org/resource/Category:"},
    {"dbo", "http://dbpedia.org/ontology/"},
    {"dbp", "http://dbpedia.org/property/"},
    {"dbpedia", "http://dbpedia.org/resource/"},
    {"dbpedia-owl", "http://dbpedia.org/ontology/"},
    {"dbpprop", "http://dbpedia.org/property/"},
    {"dbr", "http://dbpedia.org/resource/"},
    {"dbt", "http://dbpedia.org/resource/Template:"},
    {"dc", "http://purl.org/dc/elements/1.1/"},
    {"dcat", "http://www.w3.org/ns/dcat#"},
    {"dct", "http://purl.org/dc/terms/"},
    {"dcterms", "http://purl.org/dc/terms/"},
    {"doap", "http://usefulinc.com/ns/doap#"},
    {"faldo", "http://biohackathon.org/resource/faldo#"},
    {"fn", "http://www.w3.org/2005/xpath-functions#"},
    {"foaf", "http://xmlns.com/foaf/0.1/"},
    {"gas", "http://www.bigdata.com/rdf/gas#"},
    {"geo", "http://www.w3.org/2003/01/geo/wgs84_pos#"},
    {"geof", "http://www.opengis.net/def/geosparql/function/"},
    {"georss", "http://www.georss.org/georss/"},
    {"gn", "http://www.geonames.org/ontology#"},
    {"gndo", "https://d-nb.info/standards/elementset/gnd#"},
    {"gr", "http://purl.org/goodrelations/v1#"},
    {"gvp", "http://vocab.getty.edu/ontology#"},
    {"hint", "http://www.bigdata.com/queryHints#"},
    {"hydra", "http://www.w3.org/ns/hydra/core#"},
    {"ldp", "http://www.w3.org/ns/ldp#"},
    {"madsrdf", "http://www.loc.gov/mads/rdf/v1#"},
    {"math", "http://www.w3.org/2005/xpath-functions/math#"},
    {"mediawiki", "https://www.mediawiki.org/ontology#"},
    {"mwapi", "https://www.mediawiki.org/ontology#API/"},
    {"oa", "http://www.w3.org/ns/oa#"},
    {"obo", "http://purl.obolibrary.org/obo/"},
    {"odrl", "http://www.w3.org/ns/odrl/2/"},
    {"og", "http://ogp.me/ns#"},
    {"ontolex", "http://www.w3.org/ns/lemon/ontolex#"},
    {"org", "http://www.w3.org/ns/org#"},
    {"owl", vocabulary::owl},
    {"p", "http://www.wikidata.org/prop/"},
    {"pim", "http://www.w3.org/ns/pim/space#"},
    {"pq", "http://www.wikidata.org/prop/qualifier/"},
    {"pqn", "http://www.wikidata.org/prop/qualifier/value-normalized/"},
    {"pqv", "http://www.wikidata.org/prop/qualifier/value/"},
    {"pr", "http://www.wikidata.org/prop/reference/"},
    {"prn", "http://www.wikidata.org/prop/reference/value-normalized/"},
    {"prov", "http://www.w3.org/ns/prov#"},
    {"prv", "http://www.wikidata.org/prop/reference/value/"},
    {"ps", "http://www.wikidata.org/prop/statement/"},
    {"psn", "http://www.wikidata.org/prop/statement/value-normalized/"},
    {"psv", "http://www.wikidata.org/prop/statement/value/"},
    {"qb", "http://purl.org/linked-data/cube#"},
    {"rdf", vocabulary::rdf},
    {"rdfa", "http://www.w3.org/ns/rdfa#"},
    {"rdfs", vocabulary::rdfs},
    {"schema", "http://schema.org/"},
    {"sd", "http://www.w3.org/ns/sparql-service-description#"},
    {"sdo", "https://schema.org/"},
    {"sh", "http://www.w3.org/ns/shacl#"},
    {"sioc", "http://rdfs.org/sioc/ns#"},
    {"skos", "http://www.w3.org/2004/02/skos/core#"},
    {"skosxl", "http://www.w3.org/2008/05/skos-xl#"},
    {"solid", "http://www.w3.org/ns/solid/terms#"},
    {"sosa", "http://www.w3.org/ns/sosa/"},
    {"sql", "sql:"},
    {"time", "http://www.w3.org/2006/time#"},
    {"tree", "https://w3id.org/tree#"},
    {"up", "http://purl.uniprot.org/core/"},
    {"vann", "http://purl.org/vocab/vann/"},
    {"vcard", "http://www.w3.org/2006/vcard/ns#"},
    {"void", "http://rdfs.org/ns/void#"},
    {"wd", "http://www.wikidata.org/entity/"},
    {"wdata", "http://www.wikidata.org/wiki/Special:EntityData/"},
    {"wdno", "http://www.wikidata.org/prop/novalue/"},
    {"wdref", "http://www.wikidata.org/reference/"},
    {"wdrs", "http://www.w3.org/2007/05/powder-s#"},
    {"wds", "http://www.wikidata.org/entity/statement/"},
    {"wdt", "http://www.wikidata.org/prop/direct/"},
    {"wdtn", "http://www.wikidata.org/prop/direct-normalized/"},
    {"wdv", "http://www.wikidata.org/value/"},
    {"wikibase", "http://wikiba.se/ontology#"},
    {"xsd", vocabulary::xsd},
    {"yago", "http://dbpedia.org/class/yago/"},
});

}  // namespace

std::optional<std::string_view> well_known_namespace(std::string_view prefix) {
  const auto* found = std::ranges::find(well_known, prefix, &WellKnown::prefix);
  if (found == well_known.end()) return std::nullopt;
  return found->iri;
}

std::optional<std::string_view> usual_namespace_of(std::string_view name) {
  const std::size_t colon = name.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  // DBpedia means the W3C's vocabulary of positions by geo:, and Wikidata means GeoSPARQL.
  constexpr std::array positions{"geo:",         "geo:lat",      "geo:long",  "geo:alt",         "geo:lat_long",
                                 "geo:geometry", "geo:location", "geo:Point", "geo:SpatialThing"};
  if (name.starts_with("geo:") && std::ranges::find(positions, name) == positions.end()) {
    return "http://www.opengis.net/ont/geosparql#";
  }
  return well_known_namespace(name.substr(0, colon));
}

std::optional<std::string> expand_well_known(std::string_view name) {
  const auto iri = usual_namespace_of(name);
  if (!iri) return std::nullopt;
  return std::string(*iri).append(name.substr(name.find(':') + 1));
}

std::optional<std::string> abbreviate(std::string_view iri, std::string_view prefix, std::string_view name_space) {
  if (!iri.starts_with(name_space)) return std::nullopt;
  const std::string_view local = iri.substr(name_space.size());
  const auto is_plain = [](char c) { return ascii::is_alphanumeric(c) || c == '_' || c == '-'; };
  if (local.starts_with('-') || !std::ranges::all_of(local, is_plain)) return std::nullopt;
  return std::string(prefix).append(":").append(local);
}

}  // namespace wend::rdf
