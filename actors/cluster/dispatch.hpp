#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>
#include "protocol/messages.hpp"

namespace wend::actors {

/// Gives each host to one member of the cluster, by rendezvous hashing, and keeps every request until it is answered.
/// When a host changes hands, its new requests wait until the old owner has none under way, so that two members never
/// ask it at once. The daemon, member 0, fetches only while there is no worker.
class Dispatch {
 public:
  using MemberId = protocol::MemberId;
  struct Assignment {
    MemberId member = 0;
    protocol::FetchBatch order;
  };

  /// A request may be what has ended its member. So it fails once it was lost with so many members that had shown a
  /// sign of life after they were given it, or with twice as many in all. The daemon does not take it on the last try.
  static constexpr std::uint8_t most_losses = 3;

  Dispatch() { members_[0] = {}; }

  void join(MemberId member, std::string_view name);
  /// It is given nothing new.
  void retire(MemberId member);
  /// Its requests go to others. Returns how many there were.
  std::size_t lose(MemberId member);

  void order(protocol::FetchBatch order);
  /// Removes the documents that are not awaited from this member: those of a released job, or late ones.
  void accept(MemberId member, protocol::DocumentBatch& batch);
  /// Splits what the job's client has consumed among the members that have sent it.
  std::map<MemberId, std::uint64_t> consumed(protocol::Consumed consumed);
  /// Returns the members that know of the job.
  std::vector<MemberId> release(protocol::JobId job);

  /// The orders to send, after any of the calls above.
  std::vector<Assignment> take_assignments();
  /// After that, the answers to the requests that are given up.
  std::vector<protocol::DocumentBatch> take_failures() { return std::exchange(failures_, {}); }
  [[nodiscard]] std::size_t under_way(MemberId member) const { return members_.at(member).under_way; }
  [[nodiscard]] MemberId owner_of(std::string_view host) const;

 private:
  using Key = std::pair<protocol::JobId, std::uint32_t>;
  using Orders = std::map<std::pair<MemberId, protocol::JobId>, protocol::FetchBatch>;
  struct Member {
    std::uint64_t salt = 0;
    bool takes_hosts = false;
    std::uint64_t batches = 0;  ///< That have come from it.
    std::size_t under_way = 0;
  };
  struct Host {
    MemberId holder = 0;  ///< Who has the requests that are under way.
    std::size_t under_way = 0;
    std::deque<Key> held;
  };
  using Hosts = std::map<std::string, Host, std::less<>>;
  struct Ticket {
    web::Request request;
    std::string host;
    std::optional<MemberId> member;    ///< Empty while it is held.
    std::uint64_t batches_before = 0;  ///< Of that member, when it was given the request.
    std::uint8_t losses = 0, certain_losses = 0;
  };
  struct Job {
    protocol::FetchBatch terms;  ///< Without requests, and with all contexts so far.
    std::map<std::uint32_t, Ticket> tickets;
    std::map<MemberId, std::set<std::string>> contexts_sent;  ///< For each member that knows of the job.
    std::deque<std::pair<std::optional<MemberId>, std::uint64_t>> unconsumed;  ///< The bytes of each batch passed on.
  };

  /// The ticket is no longer under way.
  void withdraw(Ticket& ticket);
  void give_up(Job& job, std::uint32_t request);
  void hand_out(Hosts::iterator entry, Orders& orders);

  std::map<MemberId, Member> members_;
  std::map<protocol::JobId, Job> jobs_;
  Hosts hosts_;  ///< Those with a request.
  std::vector<protocol::DocumentBatch> failures_;
  std::set<std::string> unsettled_;  ///< The hosts whose state has changed since the last assignments.
};

}  // namespace wend::actors
