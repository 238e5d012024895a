#include "tests/actors/simulation.hpp"

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include "heuristics/learner.hpp"
#include "query/fetching/parse_response.hpp"
#include "query/run.hpp"

namespace wend::testing {

namespace {

class Simulation final : query::Outbox {
 public:
  Simulation(const MadeWeb& web, protocol::QueryRequest request, std::uint64_t seed, query::SharedState shared)
      : web_(web), pruning_(request.pruning), seed_(seed), random_(seed) {
    request.random_seed = seed;
    run_.emplace(protocol::Launch{.query = 1, .request = std::move(request), .credit = ~std::uint64_t{0}},
                 std::move(shared), static_cast<query::Outbox&>(*this), query::Time(),
                 std::chrono::system_clock::time_point());
  }

  Simulated run() {
    while (true) {
      while (run_->work({})) {
      }
      if (run_->finished()) return std::move(outcome_);
      if (decisions_.empty() && requests_.empty()) throw std::logic_error("the query hangs");
      for (const heuristics::Decision& decision : std::exchange(decisions_, {})) run_->decided(decision);
      for (std::size_t count = 1 + random_.below(4); count > 0 && !requests_.empty(); --count) deliver_one();
    }
  }

 private:
  void deliver_one() {
    std::swap(requests_.back(), requests_[random_.below(requests_.size())]);
    const auto [job, request] = requests_.back();
    requests_.pop_back();
    run_->deliver({job, {query::parse_response(web_.answer(request), request.url, *filter_, ~std::uint32_t{0}, {})}});
  }

  void tell(protocol::Event event) override { outcome_.hear(event); }

  void order(protocol::FetchBatch order) override {
    filter_.emplace(order.filter);
    for (web::Request& request : order.requests) {
      outcome_.requested.insert(request.url);
      requests_.emplace_back(order.job, std::move(request));
    }
  }

  void release(protocol::JobId /*job*/) override { requests_.clear(); }

  void update_node(std::uint32_t node, heuristics::NodeUpdate update) override {
    decisions_.push_back(learners_.try_emplace(node, node, pruning_, seed_).first->second.answer(update));
  }

  const MadeWeb& web_;
  heuristics::Settings pruning_;
  std::uint64_t seed_;
  heuristics::Random random_;
  Simulated outcome_;
  std::optional<rdf::TripleFilter> filter_;
  std::vector<std::pair<protocol::JobId, web::Request>> requests_;
  std::map<std::uint32_t, heuristics::Learner> learners_;
  std::vector<heuristics::Decision> decisions_;
  std::optional<query::QueryRun> run_;
};

}  // namespace

void MadeWeb::link(const std::string& subject, const std::string& predicate, const std::string& object) {
  const std::string rest = ":" + predicate + " <" + object + ">";
  say(subject, rest);
  documents_[origin + object] += links_back_ ? "<" + subject + "> " + rest + " .\n" : "";
}

void MadeWeb::link_unlisted(const std::string& subject, const std::string& predicate, const std::string& object) {
  say(subject, ":" + predicate + " <" + object + ">");
}

void MadeWeb::move(const std::string& path, const std::string& target) {
  documents_[origin + target] = "@base <" + std::string(origin) + "> .\n" + documents_[origin + path];
  redirects_[origin + path] = origin + target;
}

void MadeWeb::say(const std::string& subject, const std::string& rest) {
  documents_[origin + subject] += "<" + subject + "> " + rest + " .\n";
}

web::Response MadeWeb::answer(const web::Request& request) const {
  if (const auto target = redirects_.find(request.url); target != redirects_.end()) {
    return {.id = request.id, .status = 303, .location = target->second, .requests = 1};
  }
  const auto document = documents_.find(request.url);
  if (document == documents_.end()) return {.id = request.id, .status = 404, .requests = 1};
  const std::string body = "@prefix : </vocabulary#> .\n" + document->second;
  return {.id = request.id, .status = 200, .content_type = "text/turtle", .body = body, .requests = 1};
}

protocol::QueryRequest MadeWeb::request(const std::string& text, heuristics::Settings pruning) {
  return {.text = "PREFIX : </vocabulary#> " + text, .base = origin, .pruning = pruning};
}

void Heard::hear(const protocol::Event& event) {
  if (finished) throw std::logic_error("an event has come after the last");
  if (const auto* started = std::get_if<protocol::Started>(&event)) plan = started->plan;
  if (const auto* warning = std::get_if<protocol::Warning>(&event)) warnings.push_back(*warning);
  if (const auto* last = std::get_if<protocol::Finished>(&event)) finished = *last;
  const auto* batch = std::get_if<protocol::Rows>(&event);
  if (batch == nullptr) return;
  rdf::PackedTerms::Reader reader(batch->terms);
  for (std::uint32_t i = 0; i < batch->count; ++i) {
    std::string row;
    for (std::uint32_t column = 0; column < batch->terms.size / batch->count; ++column) {
      row += (column == 0 ? "" : " ") + rdf::to_ntriples(reader.next());
    }
    rows.insert(row);
  }
}

double Heard::recall(const Heard& exact) const {
  return static_cast<double>(rows.size() - wrong_rows(exact)) / static_cast<double>(exact.rows.size());
}

std::size_t Heard::wrong_rows(const Heard& exact) const {
  std::vector<std::string> wrong;
  std::ranges::set_difference(rows, exact.rows, std::back_inserter(wrong));
  return wrong.size();
}

double Heard::savings(const Heard& exact) const {
  return 1 - static_cast<double>(stats().requests) / static_cast<double>(exact.stats().requests);
}

Simulated simulate(const MadeWeb& web, protocol::QueryRequest request, std::uint64_t seed, query::SharedState shared) {
  return Simulation(web, std::move(request), seed, std::move(shared)).run();
}

}  // namespace wend::testing
