#include "query/diagnosis/tracer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "query/fetching/lookup.hpp"
#include "query/outbox.hpp"
#include "web/form.hpp"

namespace wend::query {
namespace {

/// Takes the query out of the form, or else out of the URL.
void split_endpoint_request(const web::Request& request, protocol::TraceEntry& entry) {
  const std::size_t mark = std::min(request.url.find('?'), request.url.size());
  const std::string_view parameters = std::string_view(request.url).substr(std::min(mark + 1, request.url.size()));
  for (web::Header& parameter : web::decode_form(request.form.empty() ? parameters : request.form)) {
    if (parameter.name == "query") entry.query = std::move(parameter.value);
  }
  if (request.form.empty() && !entry.query.empty()) entry.url.resize(mark);
}

std::string outcome_in_words(const protocol::Document& document) {
  const web::Response& response = document.response;
  std::vector<std::string> words;
  if (response.cache == web::CacheUse::fresh) words.emplace_back("from the cache");
  if (response.cache == web::CacheUse::revalidated) words.emplace_back("from the cache, revalidated");
  if (response.cache == web::CacheUse::shared_in_flight) words.emplace_back("shared with another query");
  if (response.requests > 1) words.push_back(fmt::format("{} attempts", response.requests));
  if (response.outcome == web::Outcome::not_rdf) words.emplace_back("not RDF");
  if (!response.error.empty()) words.push_back(response.error);
  if (response.error.empty() && !document.errors.empty()) words.push_back(document.errors.front());
  return fmt::to_string(fmt::join(words, ", "));
}

}  // namespace

void Tracer::set_outline(const evaluation::Outline& outline) {
  if (!is_on_) return;
  is_planned_ = true;
  for (const evaluation::QueryNode& node : outline.nodes) {
    const auto step = std::ranges::find(outline.steps, node.name, &planner::ExplainedStep::looks_up);
    patterns_.push_back(step == outline.steps.end() ? node.name : step->pattern);
  }
}

void Tracer::note_terms(std::string_view url, rdf::TermId first, rdf::TermId end) {
  if (is_on_ && first < end) origins_.push_back({first, end, std::string(url)});
}

void Tracer::note_lookup(const std::string& url, const Lookup& lookup) {
  if (is_on_) causes_.try_emplace(url, cause_of(lookup));
}

void Tracer::note_redirect(std::string_view from, const std::string& to) {
  if (is_on_) causes_.try_emplace(to, fmt::format("forwarded by {}", from));
}

std::string Tracer::cause_of(const Lookup& lookup) const {
  if (!is_planned_) return "a description or a dump of a dataset";
  if (lookup.purpose == LookupPurpose::vocabulary) return "a vocabulary of the query";
  if (lookup.purpose == LookupPurpose::default_graph) return "FROM";
  if (lookup.purpose == LookupPurpose::named_graph) return "FROM NAMED";
  std::vector<std::string> causes;
  if (lookup.tally > 0 && lookup.tally <= patterns_.size()) causes.push_back("pattern " + patterns_[lookup.tally - 1]);
  const auto origin = std::ranges::upper_bound(origins_, lookup.iri, {}, &Origin::end);
  if (origin != origins_.end() && origin->first <= lookup.iri) causes.push_back("link in " + origin->url);
  if (causes.empty()) return lookup.purpose == LookupPurpose::start ? "a seed" : "a link";
  return fmt::to_string(fmt::join(causes, ", "));
}

void Tracer::sent(protocol::JobId job, const web::Request& request) {
  if (!is_on_) return;
  protocol::TraceEntry& entry = in_flight_[{job, request.id}] = {.url = request.url, .started = now_};
  if (request.purpose == web::Purpose::endpoint) {
    split_endpoint_request(request, entry);
    entry.led_by = "a query to an endpoint";
  } else if (request.purpose == web::Purpose::context) {
    entry.led_by = "a JSON-LD context";
  } else if (auto cause = causes_.extract(request.url)) {
    entry.led_by = std::move(cause.mapped());
  }
}

void Tracer::answered(protocol::JobId job, const protocol::Document& document) {
  const auto found = in_flight_.find({job, document.response.id});
  if (found == in_flight_.end()) return;
  protocol::TraceEntry& entry = found->second;
  entry.status = document.response.status;
  entry.outcome = outcome_in_words(document);
  entry.seconds = document.response.seconds;
  entry.bytes = document.bytes;
  entry.triples = document.triples.size / 3;
  if (!document.missing_contexts.empty()) return;
  ended_.push_back(std::move(entry));
  in_flight_.erase(found);
}

void Tracer::abandon() {
  for (auto& [key, entry] : std::exchange(in_flight_, {})) {
    entry.outcome = "given up, as the query ended";
    ended_.push_back(std::move(entry));
  }
}

protocol::Trace Tracer::take(std::uint64_t most) {
  protocol::Trace trace;
  for (std::size_t bytes = 0; !ended_.empty() && trace.entries.size() < most && bytes < full_event_bytes;
       ended_.pop_front()) {
    const protocol::TraceEntry& entry = trace.entries.emplace_back(std::move(ended_.front()));
    bytes += sizeof(entry) + entry.url.size() + entry.query.size() + entry.led_by.size();
  }
  return trace;
}

}  // namespace wend::query
