#include <fmt/core.h>

#include <cstdlib>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/demo/example_pod.hpp"
#include "cli/demo/film_cloud.hpp"
#include "cli/demo/loopback_server.hpp"
#include "cli/demo/mode_comparison.hpp"
#include "cli/demo/university_web.hpp"
#include "cli/query/arguments.hpp"
#include "cli/serve/daemon.hpp"
#include "cli/signals.hpp"

namespace wend::cli {
namespace {

constexpr std::string_view demo_query_path = "/query.rq";

LoopbackServer::Pages pages_of(std::shared_ptr<const UniversityWeb> web, std::shared_ptr<FilmCloud> films) {
  return
      [web = std::move(web), films = std::move(films)](std::string_view target) -> std::optional<LoopbackServer::Page> {
        if (target == demo_query_path) return {{"application/sparql-query", web->queries().front().text}};
        if (auto page = example_pod::page(target)) return page;
        auto document = web->document(target);
        if (!document) return films->page(target);
        return {{"text/turtle", std::move(*document)}};
      };
}

/// A request that stays on the demo's hosts.
protocol::QueryRequest demo_request() {
  // A proxy cannot reach this machine's loopback.
  ::setenv("no_proxy", "*", 1);
  return {.policy = {.scope = {.only_hosts = {"127.0.0.*"}}, .per_host = 32}};
}

class DemoCommand final : public Command {
 public:
  [[nodiscard]] About about() const override {
    return {"demo",
            "Serves a made-up web, some endpoints and a pod on loopback, and queries them",
            {{"See what pruning saves, how endpoints are chosen, and what is found in a pod", "wend demo"},
             {"Try the query page", "wend demo --serve"},
             {"Serve a million slow documents on 16 hosts",
              "wend demo --web-only --universities 100 --hosts 16 --latency 20"}}};
  }

  void declare(Options& options) override {
    options.flag("--serve", serve_, "Run the daemon and its query page over the web, until Ctrl-C.");
    options.flag("--web-only", web_only_, "Serve just the web, until Ctrl-C.");
    options.heading("The web");
    options.count("--universities", universities_, "Each has 10,001 documents.", 1, 100'000);
    options.count("--hosts", hosts_, "Spread the departments over 127.0.0.1 to 127.0.0.N.", 1,
                  LoopbackServer::max_hosts);
    options.number("--latency", "MS", latency_,
                   {[](double ms) { return ms >= 0 && ms <= 3'600'000; }, "from 0 to 3600000"},
                   "Wait so many milliseconds before each answer.");
    options.count("--port", port_, "Its port. Default: a free one.", 0, 65535);
    options.heading("The daemon, with --serve");
    options.text("--http", "HOST:PORT", server_settings_.http, "The address of the query page and of /sparql.");
    options.text("--listen", "HOST:PORT", server_settings_.listen, "The address for `wend query --connect`.");
  }

  ExitStatus run(const Options& /*options*/) override {
    if (serve_ && web_only_) return complain(ExitStatus::bad_usage, "give --serve or --web-only, not both");
    protocol::QueryRequest request = demo_request();
    std::optional<StopSignal> stop;
    if (!serve_) stop.emplace();

    const auto server =
        LoopbackServer::bind({.hosts = hosts_,
                              .port = static_cast<std::uint16_t>(port_),
                              .latency = std::chrono::microseconds(static_cast<std::int64_t>(1000 * latency_))});
    if (!server) return complain(ExitStatus::failed, server.error().message);
    const std::vector<std::string> origins = (*server)->origins();
    const auto web = std::make_shared<const UniversityWeb>(universities_, origins);
    const auto films = std::make_shared<FilmCloud>();
    request.policy.scope.mirrors = films->mirrors(origins.front());
    request.policy.scope.mirrors.push_back(example_pod::mirror(origins.front()));
    (*server)->serve(pages_of(web, films));
    if (!serve_ && !web_only_) {
      ExitStatus status = compare_modes(*web, request, *stop);
      if (status == ExitStatus::success) status = show_federation(request, *stop);
      return status == ExitStatus::success ? example_pod::show(request, *stop) : status;
    }

    print(fmt::format("Web: {1}\nDocuments: {2}\nQuery: {0}{3}\nRequests: {0}{4}\n", origins.front(), web->root(),
                      web->documents(), demo_query_path, LoopbackServer::log_path));
    if (serve_) return serve_daemon(*web, request);
    stop->wait();
    return ExitStatus::success;
  }

 private:
  ExitStatus serve_daemon(const UniversityWeb& web, const protocol::QueryRequest& request) {
    for (const auto& [title, text] : web.queries()) {
      server_settings_.examples.push_back({.title = title, .query = text, .mode = heuristics::Mode::adaptive});
    }
    server_settings_.examples.push_back({.title = std::string(FilmCloud::title),
                                         .query = FilmCloud::query(),
                                         .void_iris = {std::string(FilmCloud::description)}});
    server_settings_.examples.push_back({.title = std::string(example_pod::title), .query = example_pod::query()});
    protocol::EngineSettings limits = engine_settings_for(request, {.only_hosts = request.policy.scope.only_hosts});
    limits.mirrors = request.policy.scope.mirrors;
    const auto announce = [](const server::Server& server) {
      print(fmt::format("Daemon: {}\nQuery page: {}\n", server.listen_address(), server.page_url()));
    };
    return run_daemon({.server = server_settings_, .engine = limits}, {.ready = announce});
  }

  bool serve_ = false;
  bool web_only_ = false;
  std::uint32_t universities_ = 2;
  std::uint32_t hosts_ = 1;
  std::uint32_t port_ = 0;
  double latency_ = 0;
  server::Settings server_settings_;
};

}  // namespace

std::unique_ptr<Command> demo_command() { return std::make_unique<DemoCommand>(); }

}  // namespace wend::cli
