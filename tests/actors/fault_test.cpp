#include <gtest/gtest.h>
#include <caf/actor_system_config.hpp>
#include <caf/scheduler/test_coordinator.hpp>
#include <caf/send.hpp>
#include "actors/cluster/router.hpp"
#include "actors/context_node.hpp"
#include "actors/coordinator.hpp"
#include "actors/dereferencer.hpp"
#include "actors/gateway.hpp"
#include "actors/query_supervisor.hpp"
#include "actors/spawn.hpp"
#include "actors/worker.hpp"
#include "heuristics/random.hpp"
#include "tests/actors/webs.hpp"

namespace wend::testing {

namespace {

/// A machine of the simulated cluster. Its fetcher answers when the schedule says so.
struct Machine {
  web::Fetcher::Listener listener;
  std::vector<std::pair<web::Owner, web::Request>> requests;
  protocol::Worker worker;
  protocol::Dereferencer dereferencer;
  std::vector<protocol::Query> coordinators;
};

class ScheduledFetcher final : public web::Fetcher {
 public:
  explicit ScheduledFetcher(Machine& machine) : machine_(machine) {}

  void submit(web::Owner owner, std::shared_ptr<const web::Policy> /*policy*/,
              std::vector<web::Request> requests) override {
    for (web::Request& request : requests) machine_.requests.emplace_back(owner, std::move(request));
  }
  void consumed(web::Owner /*owner*/, std::uint64_t /*bytes*/) override {}
  void cancel(web::Owner /*owner*/) override {}  // So answers come late, too.

 private:
  Machine& machine_;
};

/// A worker that notes its coordinators, so that they can die with their machine.
struct WatchedWorker {
  WatchedWorker(protocol::Worker::pointer actor, Machine* its_machine) : self(actor), machine(its_machine) {}

  protocol::Worker::behavior_type behavior() {
    return {
        [this](protocol::Launch& launch, protocol::QuerySupervisor& supervisor, protocol::Dereferencer& dereferencer) {
          return machine->coordinators.emplace_back(
              actors::spawn_coordinator(self->system(), std::move(launch), {}, supervisor, dereferencer));
        },
        [this](const protocol::StartContextNode& start, const protocol::QuerySupervisor& owner) {
          return actors::spawn_context_node(self->system(), start, caf::actor_cast<caf::strong_actor_ptr>(owner));
        },
        [](const protocol::CatalogUpdate&) {}, [this](const protocol::Membership&) { self->quit(); }};
  }

  protocol::Worker::pointer self;
  Machine* machine;
};

struct TestingConfig : caf::actor_system_config {
  TestingConfig() { set("scheduler.policy", caf::atom("testing")); }
};

/// The real actors of a daemon and its workers under CAF's test coordinator. The seed decides which actor takes its
/// next message, which document comes next, and when a worker joins, leaves or is lost.
class Schedule {
 public:
  Schedule(const MadeWeb& web, std::uint64_t seed) : web_(web), random_(seed) {
    system_.await_actors_before_shutdown(false);
    const Machine& home = add_machine();
    router_ = actors::spawn_router(system_, home.dereferencer, nullptr);
    gateway_ = actors::spawn_gateway(system_, {home.worker, home.dereferencer, router_}, 8, {});
    for (int i = 0; i < 2; ++i) join();
    scheduler_.run();
  }

  void submit(const protocol::QueryRequest& request, Heard& heard) {
    const protocol::Launch launch{.request = request, .credit = 2};
    const auto listener = [this, &heard, number = supervisors_.size()](const protocol::Event& event) {
      heard.hear(event);
      const auto* rows = std::get_if<protocol::Rows>(&event);
      if (rows != nullptr) caf::anon_send(supervisors_[number], protocol::Grant{rows->count});
    };
    supervisors_.push_back(actors::spawn_supervisor(system_, gateway_, launch, listener, nullptr));
  }

  /// Until nothing is left to do. No time passes, so no query can end by a time-out.
  void play() {
    for (int faults = 0; true;) {
      if (faults < 4 && random_.below(120) == 0) {
        ++faults;
        disturb();
      }
      const bool answered = random_.below(4) == 0 && answer_one();
      if (!answered && !run_one() && !answer_one()) return;
    }
  }

  /// Ends the actors that outlive queries, and counts those that are left.
  std::size_t shut_down() {
    for (const Machine& machine : machines_) {
      end(machine.worker);
      end(machine.dereferencer);
    }
    scheduler_.run();
    const std::size_t leaked = system_.registry().running() - 2;
    end(gateway_);
    end(router_);
    scheduler_.run();
    return leaked;
  }

 private:
  static void end(const auto& actor) { caf::anon_send_exit(actor, caf::exit_reason::kill); }

  Machine& add_machine() {
    Machine& machine = machines_.emplace_back();
    const auto start_fetcher = [&machine](web::Fetcher::Listener listener) {
      machine.listener = std::move(listener);
      return std::make_unique<ScheduledFetcher>(machine);
    };
    machine.dereferencer = *actors::spawn_dereferencer(system_, start_fetcher, {});
    machine.worker = actors::spawn_with<protocol::Worker, WatchedWorker>(system_, &machine);
    return machine;
  }

  void join() {
    const Machine& machine = add_machine();
    caf::anon_send(gateway_, protocol::Join{std::to_string(random_.below(1000))}, machine.worker, machine.dereferencer);
  }

  void disturb() {
    const Machine& victim = machines_[1 + random_.below(machines_.size() - 1)];
    const std::size_t fault = random_.below(4);
    if (fault == 0) return join();
    if (fault == 1) return caf::send_as(victim.worker, gateway_, protocol::Membership{protocol::Standing::leaving});
    end(victim.worker);
    if (fault == 2) return;  // Given up for lost, while its other actors go on sending.
    end(victim.dereferencer);
    for (const protocol::Query& coordinator : victim.coordinators) end(coordinator);
  }

  bool run_one() {
    if (!scheduler_.has_job()) return false;
    std::swap(scheduler_.jobs.front(), scheduler_.jobs[random_.below(scheduler_.jobs.size())]);
    return scheduler_.try_run_once();
  }

  bool answer_one() {
    const std::size_t first = random_.below(machines_.size());
    for (std::size_t i = 0; i < machines_.size(); ++i) {
      Machine& machine = machines_[(first + i) % machines_.size()];
      if (machine.requests.empty()) continue;
      std::swap(machine.requests.back(), machine.requests[random_.below(machine.requests.size())]);
      machine.listener.responses(machine.requests.back().first, {web_.answer(machine.requests.back().second)});
      machine.requests.pop_back();
      return true;
    }
    return false;
  }

  const MadeWeb& web_;
  heuristics::Random random_;
  TestingConfig config_;
  caf::actor_system system_{config_};
  caf::scheduler::test_coordinator& scheduler_ = dynamic_cast<caf::scheduler::test_coordinator&>(system_.scheduler());
  std::deque<Machine> machines_;
  protocol::Router router_;
  protocol::Gateway gateway_;
  std::vector<protocol::QuerySupervisor> supervisors_;
};

/// Twelve leaves on as many hosts, whose names repeat.
MadeWeb web_of_many_hosts() {
  MadeWeb web;
  for (int i = 0; i < 12; ++i) {
    const std::string leaf = "http://host" + std::to_string(i) + ".example/leaf";
    web.say("branch" + std::to_string(i % 3), ":leaf <" + leaf + ">");
    web.put(leaf, "<> <http://made.example/vocabulary#name> " + std::to_string(i % 5) + " .");
  }
  for (int i = 0; i < 3; ++i) web.link("root", "branch", "branch" + std::to_string(i));
  return web;
}

TEST(FaultSimulation, EveryQueryEndsWithTheRightRowsOrWithAnError) {
  const MadeWeb web = web_of_many_hosts();
  const std::string where = " { <root> :branch ?branch . ?branch :leaf ?leaf . ?leaf :name ?name }";
  const std::vector<protocol::QueryRequest> requests = {
      MadeWeb::request("SELECT ?leaf" + where), MadeWeb::request("SELECT ?name" + where),
      MadeWeb::request("SELECT ?leaf" + where, {.mode = heuristics::Mode::adaptive}),
      MadeWeb::request("SELECT ?leaf" + where + " LIMIT 12")};
  const std::size_t unsafe_to_repeat = 3;
  std::vector<Simulated> exact;
  std::ranges::transform(requests, std::back_inserter(exact),
                         [&](const auto& request) { return simulate(web, request); });

  int rerun = 0, failed = 0, given_up = 0;
  for (std::uint64_t seed = 1; seed <= 1000; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    std::vector<Heard> heard(requests.size());
    Schedule schedule(web, seed);
    for (std::size_t i = 0; i < requests.size(); ++i) {
      const std::size_t which = (i + seed) % requests.size();
      schedule.submit(requests[which], heard[which]);
    }
    schedule.play();
    for (std::size_t i = 0; i < requests.size(); ++i) {
      ASSERT_TRUE(heard[i].finished);
      ASSERT_EQ(heard[i].wrong_rows(exact[i]), 0);
      rerun += heard[i].warnings.empty() ? 0 : 1;
      if (std::ranges::any_of(heard[i].warnings, [](const auto& each) { return each.message.ends_with("to fetch"); }) &&
          !heard[i].stats().complete) {
        ++given_up;
        continue;
      }
      if (heard[i].finished->ending == protocol::Ending::answered) {
        ASSERT_EQ(heard[i].rows, exact[i].rows);
        continue;
      }
      ++failed;
      const std::string& message = heard[i].finished->message;
      ASSERT_TRUE(i == unsafe_to_repeat || message == "the query has lost 4 workers") << message;
      ASSERT_FALSE(heard[i].stats().complete);
    }
    ASSERT_EQ(schedule.shut_down(), 0);
  }
  EXPECT_GT(rerun, 100);
  EXPECT_GT(failed, 10);
  EXPECT_LT(given_up, 100);
}

}  // namespace

}  // namespace wend::testing
