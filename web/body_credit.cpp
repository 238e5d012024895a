#include "web/body_credit.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "web/limits.hpp"

namespace wend::web {

void BodyCredit::open(Claim& claim) { ++holders_[claim.owner].claims; }

bool BodyCredit::may_grow(Claim& claim) {
  Holder& holder = holders_.at(claim.owner);
  stop_waiting(holder, claim);
  if (grant(holder, claim)) return true;
  if (holder.waiting.empty()) queue_.push_back(claim.owner);
  holder.waiting.push_back(&claim);
  return false;
}

void BodyCredit::resize(Claim& claim, std::uint64_t bytes) {
  has_news_ = has_news_ || bytes < claim.bytes;
  holders_.at(claim.owner).partial += bytes - std::exchange(claim.bytes, bytes);
}

void BodyCredit::close(Claim& claim) {
  const auto entry = holders_.find(claim.owner);
  Holder& holder = entry->second;
  holder.partial -= std::exchange(claim.bytes, 0);
  --holder.claims;
  if (holder.overdrawing == &claim) holder.overdrawing = nullptr;
  stop_waiting(holder, claim);
  after_release(entry);
}

std::vector<BodyCredit::Claim*> BodyCredit::take_woken() {
  std::vector<Claim*> woken;
  if (!has_news_) return woken;
  end_overdrafts();
  has_news_ = false;
  for (auto next = queue_.begin(); next != queue_.end();) {
    const auto turn = next++;
    Holder& holder = holders_.at(*turn);
    // The largest is the first to overdraw, since its end frees the most.
    std::ranges::sort(holder.waiting, std::greater<>(), &Claim::bytes);
    std::vector<Claim*> rest;
    for (Claim* claim : holder.waiting) (grant(holder, *claim) ? woken : rest).push_back(claim);
    holder.waiting = std::move(rest);
    if (holder.waiting.empty()) queue_.erase(turn);
  }
  return woken;
}

void BodyCredit::hold(Owner owner, std::uint64_t bytes) {
  if (bytes > 0) holders_[owner].whole += bytes;
}

void BodyCredit::consumed(Owner owner, std::uint64_t bytes) {
  const auto entry = holders_.find(owner);
  if (entry == holders_.end()) return;
  entry->second.whole -= std::min(entry->second.whole, bytes);
  after_release(entry);
}

bool BodyCredit::is_full(Owner owner, std::uint64_t room) const {
  const auto entry = holders_.find(owner);
  return room != 0 && entry != holders_.end() && entry->second.whole >= share(room);
}

std::uint64_t BodyCredit::share(std::uint64_t room) const {
  // The first owners leave something for those that come later.
  constexpr std::size_t fewest_shares = 4;
  return std::max(limits::least_body_room, std::min(room, pool_ / std::max(holders_.size(), fewest_shares)));
}

bool BodyCredit::grant(Holder& holder, Claim& claim) {
  if (claim.room == 0 || holder.overdrawing == &claim) return true;
  if (!claim.needs_overdraft && holder.partial + holder.whole < share(claim.room)) return true;
  if (holder.overdraft > 0 || holder.whole > limits::unreported_body_bytes) return false;
  const std::uint64_t overdraft = std::clamp<std::uint64_t>(claim.max_size, 1, pool_);
  if (overdrafts_ + overdraft > pool_) return false;
  overdrafts_ += overdraft;
  holder.overdraft = overdraft;
  holder.overdrawing = &claim;
  overdrawn_.push_back(claim.owner);
  return true;
}

void BodyCredit::stop_waiting(Holder& holder, Claim& claim) {
  if (std::erase(holder.waiting, &claim) > 0 && holder.waiting.empty()) queue_.remove(claim.owner);
}

void BodyCredit::after_release(Holders::iterator entry) {
  has_news_ = true;
  const Holder& holder = entry->second;
  if (holder.claims == 0 && holder.whole == 0 && holder.overdraft == 0) holders_.erase(entry);
}

void BodyCredit::end_overdrafts() {
  std::erase_if(overdrawn_, [this](Owner owner) {
    const auto entry = holders_.find(owner);
    Holder& holder = entry->second;
    if (holder.overdrawing != nullptr || holder.whole > limits::unreported_body_bytes) return false;
    overdrafts_ -= std::exchange(holder.overdraft, 0);
    if (queue_.remove(owner) > 0) queue_.push_back(owner);
    after_release(entry);
    return true;
  });
}

}  // namespace wend::web
