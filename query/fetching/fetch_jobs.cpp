#include "query/fetching/fetch_jobs.hpp"

#include <stdexcept>
#include <utility>

#include "base/prefetch.hpp"

namespace wend::query {

protocol::JobId FetchJobs::open(Receiver receiver) {
  if (jobs_.size() == jobs_per_query) throw std::logic_error("a query has opened too many fetch jobs");
  jobs_.push_back({std::move(receiver)});
  return first_job_ + jobs_.size() - 1;
}

void FetchJobs::send(protocol::FetchBatch batch) {
  if (is_closed_ || batch.requests.empty()) return;
  jobs_.at(batch.job - first_job_).has_sent = true;
  in_flight_ += batch.requests.size();
  batch.policy = bounds_.policy();
  for (const web::Request& request : batch.requests) tracer_.sent(batch.job, request);
  outbox_.order(std::move(batch));
}

void FetchJobs::deliver(protocol::DocumentBatch batch) {
  if (is_closed_) return;
  for (protocol::Document& document : batch.documents) {
    // Another core has written the triples.
    if (&document != &batch.documents.back()) prefetch_start((&document + 1)->triples.bytes);
    --in_flight_;
    stats_.count(document);
    tracer_.answered(batch.job, document);
    jobs_.at(batch.job - first_job_).receiver(std::move(document));
  }
}

void FetchJobs::close() {
  if (std::exchange(is_closed_, true)) return;
  in_flight_ = 0;
  tracer_.abandon();
  for (std::size_t i = 0; i < jobs_.size(); ++i) {
    if (jobs_[i].has_sent) outbox_.release(first_job_ + i);
  }
}

}  // namespace wend::query
