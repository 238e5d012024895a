#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <vector>

#include "evaluation/remote/bind_join_source.hpp"

namespace wend::planner {
class VoidStore;
}

namespace wend::evaluation {

class BlankFetch;
class GroupSource;
class ServiceSource;

/// All that one query asks of endpoints. The evaluation's operators fill it with keys; whoever runs the evaluation
/// takes calls from it and gives it their answers, which the operators then join with their rows.
class Remote {
 public:
  struct Call {
    std::uint32_t id = 0;
    sparql::RemoteSelect select;
  };

  /// What goes on apart from the calls. A block that is not full waits while more keys may come for it.
  enum class Moment : std::uint8_t {
    busy,     ///< The evaluation has more to do, or documents are in flight.
    overdue,  ///< The same or not, but blocks have waited long enough.
    quiet,
  };

  struct Options {
    const planner::VoidStore* datasets = nullptr;  ///< Needed if the query has a Sourced.
    bool follows_links = false;                    ///< Then any source may get new keys until the very end.
  };

  /// The query, the store and the datasets must outlive it.
  Remote(const sparql::Query& query, Store& store, Options options);
  ~Remote();

  std::vector<Call> take_calls(Moment moment);
  /// Not while the evaluation advances.
  void receive(std::uint32_t call, const sparql::RemoteRows& rows);
  /// Nothing is in flight, and nothing is left to ask.
  [[nodiscard]] bool idle() const;
  /// Some keys have not been sent.
  [[nodiscard]] bool has_blocks() const;
  /// Those that are new.
  std::vector<Trouble> take_troubles();

  /// For the compiler, which must first name the sources in the order in which rows reach them.
  GroupSource& group_source(const sparql::Pattern& sourced, bool is_step);
  ServiceSource& service_source(const sparql::Pattern& service);

 private:
  struct InFlight {
    std::size_t source = 0;
    SentBlock sent;
    Loader loader;
    std::unique_ptr<BlankFetch> blanks;  ///< Instead of a block.
  };

  /// Tells the sources what they need to know of each other to ask for blank nodes.
  void introduce_sources();
  void fetch_blanks(std::vector<Call>& calls);

  RemoteContext context_;
  Options options_;
  std::map<const sparql::Pattern*, std::unique_ptr<GroupSource>> groups_;
  std::map<const sparql::Pattern*, std::unique_ptr<ServiceSource>> services_;
  std::vector<BindJoinSource*> sources_;
  std::vector<GroupSource*> group_sources_;
  std::map<std::uint32_t, InFlight> in_flight_;
  std::uint32_t next_call_ = 0;
  bool are_introduced_ = false;
  std::set<Trouble> told_;
};

}  // namespace wend::evaluation
