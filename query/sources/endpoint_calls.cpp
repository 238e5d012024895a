#include "query/sources/endpoint_calls.hpp"

namespace wend::query {

EndpointCalls::EndpointCalls(const protocol::Launch& launch, const Bounds& bounds, QueryStats& stats, Outbox& outbox)
    : job_(job_of(launch.query, Channel::endpoints)),
      max_documents_(launch.request.budgets.max_documents),
      bounds_(bounds),
      stats_(stats),
      outbox_(outbox) {}

void EndpointCalls::select(sparql::RemoteSelect select, Hearer hearer) {
  hearers_.emplace(next_call_, std::move(hearer));
  client_.select(next_call_++, std::move(select));
}

void EndpointCalls::ask(const std::string& endpoint, const std::string& query, Hearer hearer) {
  hearers_.emplace(next_call_, std::move(hearer));
  client_.ask(next_call_++, endpoint, query);
}

void EndpointCalls::deliver(protocol::Document document) {
  const auto request = in_flight_.extract(document.response.id);
  if (request.empty()) return;
  stats_.count(document);
  document.response.id = request.mapped();
  responses_.push_back(std::move(document.response));
}

bool EndpointCalls::proceed() {
  do {
    for (const web::Response& response : std::exchange(responses_, {})) client_.receive(response);
    order_requests();
  } while (!responses_.empty());

  const std::vector<web::EndpointClient::Reply> replies = client_.take_replies();
  for (const auto& [call, rows] : replies) {
    hearers_.at(call)(rows);
    if (rows.state != sparql::RemoteRows::State::more) hearers_.erase(call);
  }
  return !replies.empty();
}

void EndpointCalls::order_requests() {
  std::vector<web::Request> requests;
  for (web::Request& request : client_.take_requests()) {
    if (!bounds_.locate(request.url)) {
      responses_.push_back({request.id, web::Outcome::refused, "its host is not among those allowed"});
    } else if (ordered_ + stats_.totals.documents >= max_documents_) {
      over_budget_ = true;
    } else {
      in_flight_.emplace(ordered_, request.id);
      request.id = ordered_++;
      requests.push_back(std::move(request));
    }
  }
  if (!requests.empty()) outbox_.order({.job = job_, .policy = bounds_.policy(), .requests = std::move(requests)});
}

}  // namespace wend::query
