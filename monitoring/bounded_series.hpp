#pragma once

#include <chrono>
#include <list>
#include <map>
#include <string>
#include <string_view>

namespace wend::monitoring {

/// Decides which values of an open label, such as hosts, have series of their own. It reads no clock and has no lock.
///
/// A place is given to another value only after it has been idle for a while. That bounds not only the series that
/// exist, but also how many new ones Prometheus meets in an hour.
template <class Series>
class BoundedSeries {
 public:
  using Time = std::chrono::steady_clock::time_point;

  explicit BoundedSeries(std::chrono::seconds idle_time) : idle_time_(idle_time) {}

  /// The value's series. They are made by `make` if fewer than `room` values have some, or if `remove` can end those of
  /// an idle one. Otherwise null.
  template <class Make, class Remove>
  Series* find(std::string_view value, std::size_t room, Time now, const Make& make, const Remove& remove) {
    auto found = index_.find(value);
    if (found == index_.end()) {
      if (entries_.size() >= room) {
        if (entries_.empty() || now - entries_.back().used < idle_time_) return nullptr;
        remove(entries_.back().series);
        index_.erase(entries_.back().value);
        entries_.pop_back();
      }
      entries_.push_front({std::string(value), now, make()});
      found = index_.emplace(entries_.front().value, entries_.begin()).first;
    }
    entries_.splice(entries_.begin(), entries_, found->second);
    entries_.front().used = now;
    return &entries_.front().series;
  }

 private:
  struct Entry {
    std::string value;
    Time used;
    Series series;
  };

  std::chrono::seconds idle_time_;
  std::list<Entry> entries_;  ///< The one used last comes first.
  std::map<std::string_view, typename std::list<Entry>::iterator> index_;
};

}  // namespace wend::monitoring
