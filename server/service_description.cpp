#include "server/service_description.hpp"

#include <array>

#include "base/ascii.hpp"
#include "rdf/term.hpp"
#include "rdf/vocabulary.hpp"
#include "server/negotiation.hpp"

namespace wend::server {
namespace {

std::string description_in(sparql::Format format, const std::string& url) {
  const std::string sd = "http://www.w3.org/ns/sparql-service-description#";
  const std::string formats = "http://www.w3.org/ns/formats/";
  const sparql::Head head{.form = sparql::QueryForm::construct, .prefixes = {{"sd", sd}, {"formats", formats}}};
  const auto writer = std::move(sparql::make_writer(format, head).value());
  std::string out;
  const auto say = [&](std::string_view predicate, std::string_view object) {
    using rdf::TermView;
    writer->row(out, std::array{TermView::iri(url), TermView::iri(predicate), TermView::iri(object)}, false);
  };

  writer->begin(out);
  say(rdf::vocabulary::rdf_type, sd + "Service");
  say(sd + "endpoint", url);
  say(sd + "supportedLanguage", sd + "SPARQL11Query");
  for (const char* feature : {"DereferencesURIs", "BasicFederatedQuery"}) say(sd + "feature", sd + feature);
  for (const char* name : {"SPARQL_Results_JSON", "SPARQL_Results_XML", "SPARQL_Results_TSV", "SPARQL_Results_CSV",
                           "Turtle", "N-Triples", "JSON-LD", "RDF_XML"}) {
    say(sd + "resultFormat", formats + name);
  }
  writer->end(out, "");
  return out;
}

}  // namespace

std::optional<http::Response> describe_service(const http::Request& request, const std::string& url) {
  if (request.method == "POST" || !request.query.empty()) return std::nullopt;
  const std::string accept = ascii::to_lower(request.field("accept"));
  const std::optional<Offer> offer = negotiate(accept, {}, sparql::QueryForm::construct);
  if (!offer || !offer->format || accept.find(offer->media_type) == std::string::npos) return std::nullopt;
  return http::Response{.fields = {{"Content-Type", offer->content_type()}, {"Vary", "Accept"}},
                        .body = description_in(*offer->format, url)};
}

}  // namespace wend::server
