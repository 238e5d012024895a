#include "cli/query/event_stream.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <utility>

namespace wend::cli {
namespace {

/// The most rows that wait in the queue.
constexpr std::uint64_t row_window = 16384;

}  // namespace

struct EventStream::Queue {
  std::mutex mutex;
  std::condition_variable filled;
  std::deque<protocol::Event> events;

  void push(protocol::Event event) {
    {
      const std::lock_guard lock(mutex);
      events.push_back(std::move(event));
    }
    filled.notify_one();
  }

  std::optional<protocol::Event> pop(std::chrono::milliseconds patience) {
    std::unique_lock lock(mutex);
    if (!filled.wait_for(lock, patience, [this] { return !events.empty(); })) return std::nullopt;
    protocol::Event event = std::move(events.front());
    events.pop_front();
    return event;
  }
};

EventStream::EventStream(actors::Engine& engine, protocol::QueryRequest request, StopSignal& stop)
    : queue_(std::make_shared<Queue>()),
      query_(engine.submit(std::move(request), row_window,
                           [queue = queue_](protocol::Event event) { queue->push(std::move(event)); })),
      stop_(stop) {
  stop_.on_stop([this] { cancel(); });
}

EventStream::~EventStream() { stop_.on_stop({}); }

std::optional<protocol::Event> EventStream::next(std::chrono::milliseconds patience) {
  auto event = queue_->pop(patience);
  if (event) rows_taken_ += protocol::credit_taken_by(*event);
  if (event) bytes_taken_ += protocol::bytes_taken_by(*event);
  if (rows_taken_ >= row_window / 4 || bytes_taken_ >= protocol::row_bytes_in_transit / 4) {
    query_->grant(std::exchange(rows_taken_, 0), std::exchange(bytes_taken_, 0));
  }
  return event;
}

bool EventStream::idle() const {
  const std::lock_guard lock(queue_->mutex);
  return queue_->events.empty();
}

}  // namespace wend::cli
