#include "query/sliced_run.hpp"

#include <exception>
#include <utility>

namespace wend::query {
namespace {

/// How long an overdue step may go on before it is abandoned. If it ends in time, the query can still give the rows
/// that it has held back.
constexpr std::chrono::milliseconds overdue_grace{200};

}  // namespace

SlicedRun::SlicedRun(protocol::Launch launch, SharedState shared, Outbox& outbox, Task::Clock clock,
                     std::chrono::system_clock::time_point date)
    : outbox_(outbox), clock_(std::move(clock)), run_(std::move(launch), std::move(shared), outbox, clock_(), date) {}

bool SlicedRun::work() {
  if (run_.finished()) {
    inbox_.clear();
    return false;
  }
  const Time began = clock_();
  if (!task_.busy()) {
    worked_overdue_ = {};
    task_.assign([this] { take_steps(); });
  }
  try {
    const bool has_ended = task_.resume(run_.memory());
    const Time now = clock_();
    worked_ += now - began;
    if (has_ended) return has_more_ || !inbox_.empty() || has_tick_ || (is_cancelled_ && !has_passed_cancel_);
    if (run_.is_overdue(now, is_cancelled_)) worked_overdue_ += now - began;
    const memory::Shortage shortage = run_.memory().shortage();
    if (shortage != memory::Shortage::none || worked_overdue_ > overdue_grace) interrupt(shortage);
  } catch (const std::bad_alloc& error) {
    interrupt(memory::shortage_of(error));
  } catch (const std::exception& error) {
    run_.fail(error.what());
  }
  return true;
}

void SlicedRun::take_steps() {
  // Under a clock that stands still, only this count ends the slice.
  constexpr int most_steps = 16;
  const Time slice_end = clock_() + Task::slice;
  take_messages();
  Time now = clock_();
  int steps = 0;
  do {
    has_more_ = run_.work(now);
    now = clock_();
  } while (has_more_ && now < slice_end && ++steps < most_steps);
}

void SlicedRun::take_messages() {
  // Messages that come during this loop wait for the next slice, or the query might never get to a step.
  for (std::size_t count = inbox_.size(); count > 0; --count) {
    Message message = std::move(inbox_.front());
    inbox_.pop_front();
    std::visit([this](auto& each) { take(each); }, message);
  }
  if (is_cancelled_ && !std::exchange(has_passed_cancel_, true)) run_.cancel();
  if (std::exchange(has_tick_, false)) run_.tick();
}

void SlicedRun::take(protocol::DocumentBatch& batch) {
  const protocol::JobId job = batch.job;
  std::uint64_t& bytes = unreported_[job] += batch.bytes();
  run_.deliver(std::move(batch));
  if (bytes >= protocol::document_bytes_in_transit / 4) outbox_.consumed({job, std::exchange(bytes, 0)});
}

void SlicedRun::interrupt(memory::Shortage shortage) {
  task_.abandon();
  if (is_cancelled_) run_.cancel();
  run_.interrupt(clock_(), shortage);
}

}  // namespace wend::query
