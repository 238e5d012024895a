#include "query/diagnosis/report_sender.hpp"

#include <limits>
#include <utility>

#include "planner/walk.hpp"

namespace wend::query {

void ReportSender::start_saving() {
  if (environment_.request.save_format == protocol::SaveFormat::none) return;
  if (planner::asks_endpoints(environment_.query.pattern)) {
    environment_.stats.warn(
        "", "endpoints give solutions and no triples, so their answers are not saved; --cache and --offline keep them");
  }
  dump_.emplace(environment_);
}

bool ReportSender::send() {
  if (done() || rows_.credit() == 0 || rows_.waiting() > 0) return false;
  protocol::Event piece = environment_.tracer.waiting() > 0 || !dump_
                              ? protocol::Event(environment_.tracer.take(rows_.credit()))
                              : protocol::Event(dump_->next(rows_.credit()));
  rows_.spend(std::move(piece));
  return !done() && rows_.credit() > 0;
}

void ReportSender::flush_trace() {
  while (environment_.tracer.waiting() > 0) {
    environment_.outbox.tell(environment_.tracer.take(std::numeric_limits<std::uint64_t>::max()));
  }
}

}  // namespace wend::query
