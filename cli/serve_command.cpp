#include <filesystem>

#include "actors/cluster/settings_check.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/files.hpp"
#include "cli/query/arguments.hpp"
#include "cli/serve/daemon.hpp"

namespace wend::cli {
namespace {

class ServeCommand final : public Command {
 public:
  [[nodiscard]] About about() const override {
    return {"serve",
            "Runs the daemon: the messaging protocol, a SPARQL endpoint, a query page and metrics",
            {{"Serve clients on this machine only", "wend serve"},
             {"Serve the network, to those who know a token",
              "wend serve --listen 0.0.0.0:7411 --http 0.0.0.0:7410 --token-file token"},
             {"Try a configuration before a restart", "wend serve --config /etc/wend/wend.toml --check"}}};
  }

  void declare(Options& options) override {
    configuration_.declare_file(options);
    options.flag("--check", check_, "Print the settings that would hold, as JSON, and exit.");
    options.choice("--log-level", configuration_.server.log_level, "The least that is logged to standard error.");
    declare_clients(options);
    declare_queries(options);
    declare_web(options);
  }

  ExitStatus run(const Options& options) override {
    if (const Result<> usable = complete(options); !usable)
      return complain(ExitStatus::bad_usage, usable.error().message);
    if (check_) return print(configuration_.describe() + "\n");
    return run_daemon(configuration_, {.reread = [&] { return reread(options); }});
  }

 private:
  /// Reads the tokens, and checks the whole.
  Result<> complete(const Options& options) {
    const protocol::ClusterSettings& cluster = configuration_.cluster;
    return find_tokens(options).and_then([this] { return configuration_.check(); }).and_then([&] {
      return cluster.listen.empty() ? Result<>() : actors::check_cluster_settings(cluster, cluster.listen);
    });
  }

  /// Goes through the same command line once more, so that its options still overrule the file.
  static Result<Configuration> reread(const Options& given) {
    ServeCommand again;
    Options options;
    again.declare(options);
    for (std::size_t i = 0; i < given.all().size(); ++i) {
      const Option& option = given.all()[i];
      for (const std::string& value : option.values) {
        // A pipe is empty the second time, which would pass for settings without a token.
        std::error_code ignored;
        if (option.name == "--config" && (value == "-" || std::filesystem::is_other(value, ignored))) {
          return failure("the settings came from a pipe, and cannot be read again");
        }
        if (const Result<> read = options.all()[i].read(value); !read) return failure(read.error());
      }
    }
    return again.complete(given).map([&] { return std::move(again.configuration_); });
  }

  void declare_clients(Options& options) {
    server::Settings& server = configuration_.server;
    options.heading("Clients");
    options.text("--listen", "HOST:PORT", server.listen, "The address of the messaging protocol; '' for none.");
    options.text("--http", "HOST:PORT", server.http,
                 "The address of /sparql, the query page and /metrics; '' for none.");
    options.text("--cluster", "HOST:PORT", configuration_.cluster.listen, "The address that workers join.");
    options.text("--token-file", "FILE", server.token_file,
                 "The file that holds the token, which any address but loopback needs. Default: $WEND_TOKEN.");
    options.text("--tls-certificate", "FILE", server.tls_certificate,
                 "Speak only TLS, with this PEM certificate chain.");
    options.text("--tls-key", "FILE", server.tls_key, "Its PEM key.");
    options.texts("--cors-origin", "ORIGIN", server.cors_origins, "Let web pages of this origin query; * for all.");
  }

  void declare_queries(Options& options) {
    protocol::EngineSettings& engine = configuration_.engine;
    options.heading("Queries");
    options.texts("--void", "FILE|IRI", configuration_.voids, "VoID descriptions for all queries; reread on SIGHUP.");
    declare_trust(options, configuration_.trust);
    options.count("--max-queries", engine.max_queries, "Running at once. Further ones are told when to retry.", 1);
    options.seconds("--timeout", engine.budgets.timeout, "The most for one query.");
    options.count("--max-documents", engine.budgets.max_documents, "The most for one query.");
    options.size("--max-memory", engine.budgets.max_memory, "The most for one query.");
    options.size("--memory-limit", engine.memory_limit,
                 "The most for the whole process. 0 takes that of its control group, or the machine's memory.");
    options.size("--max-document-size", engine.max_document_size, "After decompression.");
  }

  void declare_web(Options& options) {
    web::Settings& web = configuration_.engine.web;
    options.heading("The web");
    options.texts("--allow-net", "CIDR", web.allowed_networks, "Fetch from these addresses too, though not public.");
    options.texts("--only-host", "GLOB", web.only_hosts, "Contact only these hosts.");
    options.count("--per-host", web.per_host, "Requests in flight to one host, for all queries together.", 1);
    options.text("--cache", "DIR", web.cache_folder, "Keep an HTTP cache in this folder too.");
    options.size("--memory-cache-size", web.memory_cache_size, "The most that the HTTP cache in memory holds.");
    options.text("--contact", "ADDRESS", web.contact, "Your mail address or URL, for the User-Agent.");
  }

  Result<> find_tokens(const Options& options) {
    server::Settings& server = configuration_.server;
    for (server::NamedClient& client : server.clients) {
      if (client.token_file.empty()) continue;
      if (!client.token.empty())
        return failure("the client " + client.name + ": set 'token' or 'token_file', not both");
      const Result<std::string> token = read_token(client.token_file);
      if (!token) return failure(token.error());
      client.token = *token;
    }
    if (!server.token.empty() && !options.given("--token-file")) {
      return server.token_file.empty() ? Result<>() : failure("set 'token' or 'token_file', not both");
    }
    return read_token(server.token_file).map([&](std::string token) { server.token = std::move(token); });
  }

  Configuration configuration_;
  bool check_ = false;
};

}  // namespace

std::unique_ptr<Command> serve_command() { return std::make_unique<ServeCommand>(); }

}  // namespace wend::cli
