#include "tests/query/faulty_web.hpp"

#include <span>
#include <stdexcept>

#include "query/fetching/parse_response.hpp"
#include "query/run.hpp"
#include "web/form.hpp"

namespace wend::testing {
namespace {

std::string ntriples_of(std::span<const Tuple> triples) {
  std::string text;
  for (const Tuple& triple : triples) {
    for (const rdf::Term& term : triple) text += rdf::to_ntriples(term.view()) + ' ';
    text += ".\n";
  }
  return text;
}

std::string query_in(const web::Request& request) {
  const std::string form = request.form.empty() ? request.url.substr(request.url.find('?') + 1) : request.form;
  for (const auto& [name, value] : web::decode_form(form)) {
    if (name == "query") return value;
  }
  throw std::invalid_argument("a request to an endpoint has no query");
}

class Driver final : public query::Outbox {
 public:
  struct Pending {
    protocol::JobId job;
    web::Request request;
    rdf::PackedTerms filter;
  };

  void tell(protocol::Event event) override {
    if (const auto* finished = std::get_if<protocol::Finished>(&event)) answered.finished = *finished;
    const auto* rows = std::get_if<protocol::Rows>(&event);
    if (rows == nullptr) return;
    rows->for_each([&](std::span<const rdf::TermView> terms) {
      Tuple row;
      for (const rdf::TermView term : terms) row.push_back(rdf::Term::of(term));
      answered.rows.push_back(line_of(row));
    });
  }
  void order(protocol::FetchBatch batch) override {
    for (web::Request& request : batch.requests) pending.push_back({batch.job, std::move(request), batch.filter});
  }
  void release(protocol::JobId job) override {
    std::erase_if(pending, [&](const Pending& one) { return one.job == job; });
  }
  void update_node(std::uint32_t /*node*/, heuristics::NodeUpdate /*update*/) override {
    throw std::logic_error("an exact query has no context node");
  }

  std::vector<Pending> pending;
  Answered answered;
};

}  // namespace

void FaultyWeb::add_endpoint(const std::string& url, const std::vector<Tuple>& triples) {
  endpoints_[url] = {std::make_unique<cli::MemoryEndpoint>(ntriples_of(triples)),
                     std::make_unique<cli::MemoryEndpoint>(ntriples_of(std::span(triples).first(triples.size() / 2)))};
}

web::Response FaultyWeb::answer(const web::Request& request, std::mt19937& random) {
  enum Fault : std::uint8_t { unavailable, timed_out, broken_off, gave_up, none };
  const auto fault = random() % 100 < percent_ ? static_cast<Fault>(random() % none) : none;
  if (fault == unavailable) return {.id = request.id, .status = 503, .requests = 1};
  if (fault == timed_out) return {request.id, web::Outcome::timed_out, "it has timed out"};

  web::Response response{.id = request.id, .status = 200, .requests = 1};
  if (const auto endpoint = endpoints_.find(request.url.substr(0, request.url.find('?')));
      endpoint != endpoints_.end()) {
    const auto json = (fault == gave_up ? endpoint->second.half : endpoint->second.whole)->answer(query_in(request));
    if (!json) throw std::invalid_argument("an endpoint was sent a bad query: " + query_in(request));
    response.content_type = cli::MemoryEndpoint::media_type;
    response.body = *json;
    if (fault == gave_up) response.headers = {{"x-sql-state", "S1TAT"}};
  } else if (const auto document = documents_.find(request.url); document != documents_.end()) {
    response.content_type = "text/turtle";
    response.body = ntriples_of(document->second);
    if (fault == gave_up) response.body.replace(0, 1, "{");  // Its first statement is lost.
    if (fault == none) served_.insert(*document);
  } else {
    return {.id = request.id, .status = 404, .requests = 1};
  }
  if (fault == broken_off) {
    response.body.resize(random() % response.body.size());
    response.outcome = web::Outcome::failed;
    response.error = "the connection was closed";
  }
  return response;
}

Answered run_query(FaultyWeb& web, protocol::QueryRequest request, std::uint32_t seed) {
  std::mt19937 random(seed);
  Driver driver;
  query::QueryRun run({.query = 1, .request = std::move(request), .credit = ~std::uint64_t{0}}, {}, driver, {}, {});
  while (true) {
    while (run.work({})) {
    }
    if (run.finished()) return std::move(driver.answered);
    if (driver.pending.empty()) throw std::logic_error("the query hangs");
    std::swap(driver.pending.back(), driver.pending[random() % driver.pending.size()]);
    const auto [job, sent, filter] = std::move(driver.pending.back());
    driver.pending.pop_back();
    protocol::Document document{web.answer(sent, random)};
    if (sent.purpose == web::Purpose::document) {
      document = query::parse_response(document.response, sent.url, rdf::TripleFilter(filter), ~std::uint32_t{0}, {});
    }
    run.deliver({job, {std::move(document)}});
  }
}

}  // namespace wend::testing
