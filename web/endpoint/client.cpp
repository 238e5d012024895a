#include "web/endpoint/client.hpp"

#include "web/endpoint/answer.hpp"

namespace wend::web {

EndpointClient::Endpoint* EndpointClient::endpoint_for(std::uint32_t call, const std::string& iri) {
  if (const auto url = url_of(iri)) return &endpoints_.try_emplace(*url, Endpoint{{*url}}).first->second;
  replies_.push_back({call, {sparql::RemoteRows::State::failed, "it is not an http or https URL"}});
  return nullptr;
}

void EndpointClient::select(std::uint32_t call, sparql::RemoteSelect select) {
  Endpoint* endpoint = endpoint_for(call, select.endpoint);
  if (endpoint == nullptr) return;
  EndpointPager pager(std::move(select), endpoint->most_rows);
  EndpointRequest request(endpoint->route, pager.query());
  send(call, calls_.emplace(call, Call{endpoint, std::move(request), std::move(pager)}).first->second);
}

void EndpointClient::ask(std::uint32_t call, const std::string& endpoint, const std::string& query) {
  Endpoint* known = endpoint_for(call, endpoint);
  if (known != nullptr) send(call, calls_.emplace(call, Call{known, {known->route, query}}).first->second);
}

void EndpointClient::send(std::uint32_t id, const Call& call) {
  requests_.push_back(call.request.request());
  requests_.back().id = id;
}

void EndpointClient::receive(const Response& response) {
  const auto found = calls_.find(response.id);
  if (found == calls_.end()) return;
  Call& call = found->second;
  if (call.request.goes_on_after(response)) return send(response.id, call);

  replies_.push_back({response.id, call.pager ? call.pager->receive(response) : read_answer(response, {}, "")});
  if (replies_.back().rows.state == sparql::RemoteRows::State::more) {
    call.request = EndpointRequest(call.endpoint->route, call.pager->query());
    send(response.id, call);
  } else {
    calls_.erase(found);
  }
}

}  // namespace wend::web
