#include "actors/dereferencer.hpp"

#include <boost/unordered/unordered_flat_map.hpp>
#include <caf/event_based_actor.hpp>
#include <caf/send.hpp>
#include <map>
#include "actors/fetch_clients.hpp"
#include "actors/query_meter.hpp"
#include "actors/spawn.hpp"
#include "query/fetching/parse_response.hpp"

namespace wend::actors {

namespace {

/// A larger body is read by an actor of its own, so that it holds up no other document.
constexpr std::size_t largest_inline_body = std::size_t{64} << 10U;

/// What reading a document needs to know of its job.
struct ParseOptions {
  std::shared_ptr<const web::Policy> policy;
  rdf::TripleFilter filter;
  rdf::RemoteContexts contexts;
  bool seeks_near_misses = false;

  [[nodiscard]] protocol::Document read(web::Response response, std::string_view url) const {
    const std::uint32_t id = response.id;
    try {
      return query::parse_response(std::move(response), url, filter, policy->max_document_size, contexts,
                                   seeks_near_misses);
    } catch (const std::exception& error) {  // The actor serves other queries too.
      return {.response = {id, web::Outcome::failed, std::string("it could not be read: ") + error.what()}};
    }
  }
};

class Dereferencing {
 public:
  Dereferencing(protocol::LocalDereferencer::pointer self, std::unique_ptr<web::Fetcher> fetcher,
                monitoring::Metrics* metrics)
      : self_(self), fetcher_(std::move(fetcher)), metrics_(metrics) {
    self_->set_down_handler([this](const caf::down_msg& down) {
      for (const protocol::JobId job : clients_.jobs_of(down.source)) release(job);
    });
  }

  protocol::LocalDereferencer::behavior_type behavior() {
    return {
        [this](protocol::FetchBatch& order, const protocol::FetchClient& client) { take(std::move(order), client); },
        [this](protocol::Release release_of) { release(release_of.job); },
        [this](protocol::Fetched& fetched) { deliver(std::move(fetched)); },
    };
  }

 private:
  struct Job {
    std::shared_ptr<const ParseOptions> options;
    boost::unordered_flat_map<std::uint32_t, std::string> documents;  ///< The URLs of the requests for documents.
  };

  void take(protocol::FetchBatch order, const protocol::FetchClient& client) {
    Job& job = jobs_[order.job];
    if (!job.options) {
      clients_.add(order.job, client);
      job.options = std::make_shared<ParseOptions>(
          ParseOptions{std::make_shared<web::Policy>(std::move(order.policy)), rdf::TripleFilter(order.filter), {}});
    }
    if (!order.contexts.empty() || order.seeks_near_misses != job.options->seeks_near_misses) {
      auto richer = std::make_shared<ParseOptions>(*job.options);
      richer->contexts.merge(order.contexts);
      richer->seeks_near_misses = order.seeks_near_misses;
      job.options = std::move(richer);
    }
    for (const web::Request& request : order.requests) {
      if (request.purpose == web::Purpose::document) job.documents[request.id] = request.url;
    }
    fetcher_->submit(order.job, job.options->policy, std::move(order.requests));
  }

  void release(protocol::JobId job) {
    if (jobs_.erase(job) == 0) return;
    clients_.remove(job);
    fetcher_->cancel(job);
  }

  void deliver(protocol::Fetched fetched) {
    const auto found = jobs_.find(fetched.job);
    if (found == jobs_.end()) return;
    Job& job = found->second;
    protocol::DocumentBatch batch{fetched.job};
    for (web::Response& response : fetched.responses) {
      const std::size_t bytes = response.body.size();
      if (metrics_ != nullptr) record_fetch(*metrics_, response, bytes);
      const auto url = job.documents.find(response.id);
      if (url == job.documents.end()) {
        batch.documents.push_back({std::move(response), bytes});
        continue;
      }
      if (bytes <= largest_inline_body) {
        batch.documents.push_back(job.options->read(std::move(response), url->second));
      } else {
        read_aside(fetched.job, job.options, std::move(response), url->second);
      }
      job.documents.erase(url);
    }
    if (!batch.documents.empty()) self_->send(clients_[fetched.job], std::move(batch));
  }

  void read_aside(protocol::JobId job, const std::shared_ptr<const ParseOptions>& options, web::Response response,
                  const std::string& url) {
    const auto sender = caf::actor_cast<protocol::LocalDereferencer>(self_);
    const auto read = [=, client = clients_[job]](web::Response large) {
      protocol::DocumentBatch batch{job};
      batch.documents.push_back(options->read(std::move(large), url));
      caf::send_as(sender, client, std::move(batch));
    };
    self_->system().spawn(read, std::move(response));
  }

  protocol::LocalDereferencer::pointer self_;
  std::unique_ptr<web::Fetcher> fetcher_;
  monitoring::Metrics* metrics_;
  FetchClients clients_{*self_};
  std::map<protocol::JobId, Job> jobs_;
};

}  // namespace

Result<protocol::Dereferencer> spawn_dereferencer(caf::actor_system& system, const FetcherFactory& start_fetcher,
                                                  const Observers& observers) {
  // The fetcher says nothing until the actor has given it a request, and by then the address is set.
  const auto address = std::make_shared<caf::actor_addr>();
  const auto pass_on = [address](web::Owner job, std::vector<web::Response> responses) {
    caf::anon_send(caf::actor_cast<protocol::LocalDereferencer>(*address),
                   protocol::Fetched{job, std::move(responses)});
  };
  auto fetcher = start_fetcher({pass_on, [observers](std::string text) { observers.tell(std::move(text)); }});
  if (!fetcher) return failure(fetcher.error());
  const auto actor =
      spawn_with<protocol::LocalDereferencer, Dereferencing>(system, std::move(*fetcher), observers.metrics);
  *address = actor.address();
  return protocol::Dereferencer(actor);
}

}  // namespace wend::actors
