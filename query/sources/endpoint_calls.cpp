#include "query/sources/endpoint_calls.hpp"

namespace wend::query {

EndpointCalls::EndpointCalls(Environment& environment)
    : environment_(environment),
      job_(environment.jobs.open([this](protocol::Document document) { receive(std::move(document)); })) {}

void EndpointCalls::select(sparql::RemoteSelect select, Receiver receiver) {
  receivers_.emplace(next_call_, std::move(receiver));
  client_.select(next_call_++, std::move(select));
}

void EndpointCalls::ask(const std::string& endpoint, const std::string& query, Receiver receiver) {
  receivers_.emplace(next_call_, std::move(receiver));
  client_.ask(next_call_++, endpoint, query);
}

void EndpointCalls::receive(protocol::Document document) {
  const auto request = in_flight_.extract(document.response.id);
  if (request.empty()) return;
  if (web::is_redirect(document.response)) environment_.budget.refund_document();
  document.response.id = request.mapped();
  responses_.push_back(std::move(document.response));
}

bool EndpointCalls::advance() {
  do {
    for (const web::Response& response : std::exchange(responses_, {})) client_.receive(response);
    send_requests();
  } while (!responses_.empty());

  const std::vector<web::EndpointClient::Reply> replies = client_.take_replies();
  for (const auto& [call, rows] : replies) {
    receivers_.at(call)(rows);
    if (rows.state != sparql::RemoteRows::State::more) receivers_.erase(call);
  }
  return !replies.empty();
}

void EndpointCalls::send_requests() {
  for (web::Request& request : client_.take_requests()) {
    if (environment_.bounds.locate(request.url)) {
      unsent_.push_back(std::move(request));
    } else {
      responses_.push_back({request.id, web::Outcome::refused, "its host is not among those allowed"});
    }
  }
  std::vector<web::Request> requests;
  for (; !unsent_.empty() && environment_.budget.try_charge(Budget::Charge::document); unsent_.pop_front()) {
    web::Request& request = requests.emplace_back(std::move(unsent_.front()));
    in_flight_.emplace(next_request_, request.id);
    request.id = next_request_++;
  }
  if (!requests.empty()) environment_.jobs.send({.job = job_, .requests = std::move(requests)});
}

}  // namespace wend::query
