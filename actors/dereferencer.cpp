#include "actors/dereferencer.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <caf/send.hpp>
#include <deque>
#include <map>
#include "actors/document_reader.hpp"
#include "actors/fetch_clients.hpp"
#include "actors/query_meter.hpp"
#include "actors/spawn.hpp"
#include "base/machine.hpp"
#include "base/prefetch.hpp"
#include "web/limits.hpp"

namespace wend::actors {

namespace {

/// A larger body is read by an actor of its own from the start. A smaller one goes there if it outlasts one slice.
constexpr std::size_t largest_inline_body = std::size_t{64} << 10U;
/// After so long, the other jobs have a turn.
constexpr std::chrono::milliseconds inline_turn{1};
/// About so many small documents are read in that time.
constexpr std::size_t usual_batch = 128;
/// The bodies of a query may take one such part of its memory budget.
constexpr std::uint64_t budget_parts = 4;
/// Reading a document is expected to take so many times its size.
constexpr std::uint64_t reading_factor = 8;

class Dereferencing {
 public:
  Dereferencing(protocol::LocalDereferencer::pointer self, std::unique_ptr<web::Fetcher> fetcher,
                monitoring::Metrics* metrics, std::uint32_t in_process)
      : self_(self), fetcher_(std::move(fetcher)), metrics_(metrics), in_process_(in_process) {
    self_->set_down_handler([this](const caf::down_msg& down) {
      for (const protocol::JobId job : clients_.jobs_of(down.source)) release(job);
    });
  }
  Dereferencing(const Dereferencing&) = delete;
  Dereferencing& operator=(const Dereferencing&) = delete;

  ~Dereferencing() {
    for (const auto& [id, job] : jobs_) stop_readers(job);
  }

  protocol::LocalDereferencer::behavior_type behavior() {
    return {
        [this](protocol::FetchBatch& order, const protocol::FetchClient& client) { take(std::move(order), client); },
        [this](protocol::Release release_of) { release(release_of.job); },
        [this](protocol::Consumed consumed) {
          if (Job* job = find(consumed.job)) job->in_transit -= std::min(job->in_transit, consumed.bytes);
          proceed({consumed.job});
        },
        [this](protocol::Fetched& fetched) { receive(std::move(fetched)); },
        [this](protocol::DocumentBatch& batch) { take_from_reader(std::move(batch)); },
        [this](protocol::Wake /*reminder*/) {
          const protocol::JobId job = unfinished_.front();
          unfinished_.pop_front();
          proceed({job});
        },
    };
  }

 private:
  struct Job {
    std::shared_ptr<const ParseOptions> options;
    boost::unordered_flat_map<std::uint32_t, std::string> documents;  ///< The URLs of the requests for documents.
    std::deque<web::Response> unread;
    std::map<protocol::DocumentReader, std::uint64_t> readers;  ///< With the size of each one's body.
    std::uint64_t in_transit = 0;                               ///< Sent to the client, and not consumed yet.
    std::uint64_t bodies_read = 0;                              ///< Bytes that the fetcher has not been told of.
  };

  Job* find(protocol::JobId id) {
    const auto found = jobs_.find(id);
    return found == jobs_.end() ? nullptr : &found->second;
  }

  void take(protocol::FetchBatch order, const protocol::FetchClient& client) {
    if (order.wants_receipt) self_->send(client, protocol::DocumentBatch{order.job});
    Job& job = jobs_[order.job];
    if (!job.options) {
      clients_.add(order.job, client);
      order.policy.body_room = std::max<std::uint64_t>(1, order.max_memory / budget_parts / in_process_);
      job.options =
          std::make_shared<ParseOptions>(ParseOptions{.job = order.job,
                                                      .policy = std::make_shared<web::Policy>(std::move(order.policy)),
                                                      .filter = rdf::TripleFilter(order.filter),
                                                      .memory = std::make_shared<memory::Account>(order.max_memory)});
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

  void release(protocol::JobId id) {
    const auto released = jobs_.extract(id);
    if (!released) return;
    stop_readers(released.mapped());
    clients_.remove(id);
    fetcher_->cancel(id);
  }

  static void stop_readers(const Job& job) {
    for (const auto& [reader, bytes] : job.readers) caf::anon_send_exit(reader, caf::exit_reason::user_shutdown);
  }

  void receive(protocol::Fetched fetched) {
    Job* const job = find(fetched.job);
    if (job == nullptr) return;
    protocol::DocumentBatch batch{fetched.job};
    for (web::Response& response : fetched.responses) {
      if (metrics_ != nullptr) record_fetch(*metrics_, response, response.body.size());
      if (response.out_of_memory) batch.shortage = memory::Shortage::process;
      job->unread.push_back(std::move(response));
    }
    proceed(std::move(batch));
  }

  void take_from_reader(protocol::DocumentBatch batch) {
    Job* const job = find(batch.job);
    if (job == nullptr) return;
    const auto reader = job->readers.extract(caf::actor_cast<protocol::DocumentReader>(self_->current_sender()));
    if (!reader) return;
    job->bodies_read += reader.mapped();
    proceed(std::move(batch));
  }

  /// Adds to the batch what one turn can read, as far as the client has room, and sends it.
  void proceed(protocol::DocumentBatch batch) {
    const protocol::JobId id = batch.job;
    Job* const job = find(id);
    if (job == nullptr) return;
    const auto turn_end = self_->clock().now() + inline_turn;
    job->in_transit += batch.bytes();
    if (can_read(*job)) batch.documents.reserve(batch.documents.size() + std::min(job->unread.size(), usual_batch));
    while (batch.shortage == memory::Shortage::none && can_read(*job)) {
      if (self_->clock().now() >= turn_end) {
        come_back_to(id);
        break;
      }
      const std::size_t before = batch.documents.size();
      read_next(*job, batch);
      if (batch.documents.size() > before) job->in_transit += batch.documents.back().size();
    }
    if (job->bodies_read >= web::limits::unreported_body_bytes) {
      fetcher_->consumed(id, std::exchange(job->bodies_read, 0));
    }
    const bool has_failed = batch.shortage != memory::Shortage::none;
    if (has_failed || !batch.documents.empty()) self_->send(clients_[id], std::move(batch));
    if (has_failed) release(id);
  }

  [[nodiscard]] bool can_read(const Job& job) const {
    if (job.unread.empty() || job.in_transit >= protocol::document_bytes_in_transit) return false;
    if (job.readers.empty()) return true;
    std::uint64_t bytes = job.unread.front().body.size();
    for (const auto& [reader, its_bytes] : job.readers) bytes += its_bytes;
    const memory::Account& memory = *job.options->memory;
    return job.readers.size() < most_readers_ &&
           std::max(bytes * reading_factor, 2 * memory.used()) <= std::min(memory.limit(), memory::limit() / 2);
  }

  void read_next(Job& job, protocol::DocumentBatch& batch) {
    web::Response response = std::move(job.unread.front());
    job.unread.pop_front();
    if (!job.unread.empty()) prefetch_start(job.unread.front().body);  // The fetcher's core has written it.
    const std::size_t bytes = response.body.size();
    if (const auto url = job.documents.find(response.id); url == job.documents.end()) {
      batch.documents.push_back({std::move(response), bytes});
    } else {
      if (!parsing_) parsing_ = std::make_unique<Parsing>(self_->clock());
      parsing_->begin(job.options, std::move(response), std::move(url->second));
      job.documents.erase(url);
      if (bytes > largest_inline_body || !parsing_->advance(batch)) {
        const auto owner = caf::actor_cast<protocol::FetchClient>(self_);
        job.readers.emplace(spawn_document_reader(self_->system(), std::move(parsing_), owner), bytes);
        return;
      }
    }
    job.bodies_read += bytes;
  }

  void come_back_to(protocol::JobId job) {
    if (std::ranges::find(unfinished_, job) != unfinished_.end()) return;
    unfinished_.push_back(job);
    self_->send(self_, protocol::Wake{.for_work = true});
  }

  protocol::LocalDereferencer::pointer self_;
  std::unique_ptr<web::Fetcher> fetcher_;
  monitoring::Metrics* metrics_;
  std::uint32_t in_process_;
  const std::size_t most_readers_ = machine_cores() + 1;  ///< For one job.
  FetchClients clients_{*self_};
  std::map<protocol::JobId, Job> jobs_;
  std::deque<protocol::JobId> unfinished_;  ///< One `Wake` is on its way for each.
  std::unique_ptr<Parsing> parsing_;
};

}  // namespace

Result<protocol::Dereferencer> spawn_dereferencer(caf::actor_system& system, const FetcherFactory& start_fetcher,
                                                  const Observers& observers, std::uint32_t in_process) {
  // The fetcher says nothing until the actor has given it a request, and by then the address is set.
  const auto address = std::make_shared<caf::actor_addr>();
  const auto pass_on = [address](web::Owner job, std::vector<web::Response> responses) {
    caf::anon_send(caf::actor_cast<protocol::LocalDereferencer>(*address),
                   protocol::Fetched{job, std::move(responses)});
  };
  auto fetcher = start_fetcher({pass_on, [observers](std::string text) { observers.tell(std::move(text)); }});
  if (!fetcher) return failure(fetcher.error());
  const auto actor = spawn_with<protocol::LocalDereferencer, Dereferencing>(system, std::move(*fetcher),
                                                                            observers.metrics, in_process);
  *address = actor.address();
  return protocol::Dereferencer(actor);
}

}  // namespace wend::actors
