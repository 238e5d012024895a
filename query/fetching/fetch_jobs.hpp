#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "query/diagnosis/tracer.hpp"
#include "query/fetching/bounds.hpp"
#include "query/query_stats.hpp"

namespace wend::query {

/// The one way from a query to the dereferencers and back. Each part that fetches opens a job, which is a stream of
/// requests with ids of its own, and is handed the responses to them.
class FetchJobs {
 public:
  static constexpr protocol::JobId jobs_per_query = 16;
  using Receiver = std::function<void(protocol::Document&&)>;

  FetchJobs(protocol::QueryId query, const Bounds& bounds, QueryStats& stats, Tracer& tracer, Outbox& outbox)
      : first_job_(query * jobs_per_query), bounds_(bounds), stats_(stats), tracer_(tracer), outbox_(outbox) {}

  protocol::JobId open(Receiver receiver);
  /// The batch needs no policy. Its requests must have been charged to the budget, and none may reuse an id.
  void send(protocol::FetchBatch batch);
  void deliver(protocol::DocumentBatch batch);
  /// Drops what is in flight. Nothing is sent or delivered afterwards.
  void close();

  [[nodiscard]] bool is_closed() const { return is_closed_; }
  [[nodiscard]] std::size_t in_flight() const { return in_flight_; }

 private:
  struct Job {
    Receiver receiver;
    bool has_sent = false;
  };

  protocol::JobId first_job_;
  const Bounds& bounds_;
  QueryStats& stats_;
  Tracer& tracer_;
  Outbox& outbox_;
  std::vector<Job> jobs_;
  std::size_t in_flight_ = 0;
  bool is_closed_ = false;
};

}  // namespace wend::query
