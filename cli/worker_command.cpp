#include "actors/cluster/settings_check.hpp"
#include "actors/cluster/worker_node.hpp"
#include "base/memory.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/serve/configuration.hpp"
#include "cli/signals.hpp"
#include "server/log.hpp"

namespace wend::cli {

namespace {

class WorkerCommand final : public Command {
 public:
  [[nodiscard]] About about() const override {
    return {"worker",
            "Joins a daemon's cluster, to fetch documents and run queries for it",
            {{"Join a daemon that was started with --cluster 127.0.0.1:7412", "wend worker --join 127.0.0.1:7412"},
             {"Join one on another machine, with the certificates that a file names",
              "wend worker --config /etc/wend/wend.toml"}}};
  }

  void declare(Options& options) override {
    configuration_.declare_file(options);
    options.text("--join", "HOST:PORT", configuration_.cluster.join, "The daemon's --cluster address.");
    options.text(
        "--name", "NAME", configuration_.cluster.name,
        "In logs and metrics. A worker that keeps its name keeps its hosts. Default: host name and process id.");
    options
        .choice("--role", {"coordinator", "context_nodes", "dereferencer"},
                "The kind of actor that this worker runs. Default: coordinator and dereferencer.",
                [this](std::size_t role) { configuration_.cluster.roles.push_back(static_cast<protocol::Role>(role)); })
        .repeats = true;
    options.text("--cache", "DIR", configuration_.engine.web.cache_folder,
                 "The folder of this worker's HTTP cache. Default: the one that the daemon names, if any.");
    options.size("--memory-limit", configuration_.engine.memory_limit,
                 "The most for the whole process. 0 takes that of its control group, or the machine's memory.");
    options.choice("--log-level", configuration_.server.log_level, "The least that is logged to standard error.");
  }

  ExitStatus run(const Options& /*options*/) override {
    if (configuration_.cluster.join.empty()) return complain(ExitStatus::bad_usage, "a worker needs --join HOST:PORT");
    const Result<> usable = actors::check_cluster_settings(configuration_.cluster, configuration_.cluster.join);
    if (!usable) return complain(ExitStatus::bad_usage, usable.error().message);
    memory::set_shared_limit(configuration_.engine.memory_limit);
    const StopSignal stop;
    const server::Log log(configuration_.server.log_level);
    const auto notice = [&](const std::string& text) { log.write(server::Level::info, "notice", {{"message", text}}); };
    const Result<> worked = actors::run_worker({configuration_.cluster, configuration_.engine.web.cache_folder},
                                               [&] { return stop.received(); }, {.notice = notice});
    return worked ? ExitStatus::success : complain(ExitStatus::failed, worked.error().message);
  }

 private:
  Configuration configuration_;
};

}  // namespace

std::unique_ptr<Command> worker_command() { return std::make_unique<WorkerCommand>(); }

}  // namespace wend::cli
