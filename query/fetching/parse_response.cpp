#include "query/fetching/parse_response.hpp"

#include <algorithm>

#include "base/ascii.hpp"
#include "query/diagnosis/near_misses.hpp"
#include "web/link_header.hpp"

namespace wend::query {
namespace {

/// Room for the triples that are kept of a small document, so that their string need not grow step by step.
constexpr std::size_t usual_packed_bytes = 2048;

/// Notes, for the triples that are kept, where the graph changes.
class GraphRecorder {
 public:
  void enter(rdf::TermView name) {
    if (name != current_.view()) current_ = rdf::Term::of(name);
  }

  void before_triple(protocol::Document& document) {
    if (current_.view() == recorded_.view()) return;
    recorded_ = current_;
    document.graphs.names.push_back(current_.view());
    document.graphs.starts.push_back(document.triples.size / 3);
  }

 private:
  rdf::Term current_, recorded_;
};

}  // namespace

bool is_html(const web::Response& response) {
  return ascii::to_lower(response.content_type).find("html") != std::string::npos;
}

std::string complaint(const web::Response& response) {
  if (response.outcome != web::Outcome::answered) return response.error;
  return "HTTP status " + std::to_string(response.status) + (response.error.empty() ? "" : ": " + response.error);
}

protocol::Document parse_response(web::Response response, std::string_view url, const rdf::TripleFilter& filter,
                                  std::uint64_t max_size, const rdf::RemoteContexts& contexts, bool seeks_near_misses) {
  protocol::Document document{.bytes = response.body.size()};
  if (response.outcome == web::Outcome::failed && response.status == 200 && !response.body.empty()) {
    // What came before a body broke off is read, but for a last line that might look whole.
    if (const std::size_t end = response.body.rfind('\n'); end != std::string::npos) response.body.resize(end + 1);
    response.outcome = web::Outcome::answered;
  }
  std::string body = std::exchange(response.body, {});
  document.response = std::move(response);
  if (!succeeded(document.response)) return document;
  if (!document.response.error.empty()) document.errors.push_back(document.response.error);

  web::Links links = web::read_links(document.response.headers, url);
  if (document.response.outcome == web::Outcome::answered) {
    GraphRecorder graphs;
    const rdf::Source source{.bytes = body,
                             .base = url,
                             .media_type = document.response.content_type,
                             .name = url,
                             .max_size = max_size,
                             .contexts = &contexts,
                             .context_url = links.context,
                             .on_graph = [&graphs](rdf::TermView name) { graphs.enter(name); }};
    DroppedTriples dropped(filter.patterns(), url);
    rdf::Reading reading = rdf::read(source, [&](rdf::TermView subject, rdf::TermView predicate, rdf::TermView object) {
      ++document.statements;
      // The links in a pod's documents are all kept, as discovery learns from them where its data is.
      const bool guides_discovery = links.is_in_pod && !object.is_literal();
      if (!guides_discovery && !filter.accepts(subject, predicate, object)) {
        if (seeks_near_misses) dropped.look_at({subject, predicate, object});
        return;
      }
      graphs.before_triple(document);
      if (document.triples.size == 0) document.triples.bytes.reserve(std::min(body.size(), usual_packed_bytes));
      for (const rdf::TermView& term : {subject, predicate, object}) document.triples.push_back(term);
    });
    document.near_misses = dropped.near_misses();
    document.is_rdf = reading.is_rdf;
    for (const Error& error : reading.errors) document.errors.push_back(error.describe());
    for (const Error& repair : reading.repairs) document.repairs.push_back(repair.describe());
    document.alternates = std::move(reading.alternates);
    document.missing_contexts = std::move(reading.missing_contexts);
    if (!document.missing_contexts.empty()) document.response.body = std::move(body);
  }

  // The alternates of an RDF document say what it says itself.
  if (document.is_rdf && !is_html(document.response)) return document;
  if (document.alternates.empty() && !links.alternates.empty()) document.alternates.push_back(links.alternates.front());
  document.alternates.insert(document.alternates.end(), links.descriptions.begin(), links.descriptions.end());
  return document;
}

}  // namespace wend::query
