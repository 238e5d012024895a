// `wend queries` and `wend cancel`, which oversee a running daemon.
#include <fmt/core.h>

#include "base/ascii.hpp"
#include "base/host_port.hpp"
#include "base/text.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/files.hpp"
#include "cli/quantities.hpp"
#include "cli/query/reports.hpp"
#include "client/line_socket.hpp"
#include "protocol/wire.hpp"
#include "server/settings.hpp"

namespace wend::cli {
namespace {

/// Asks a daemon one thing at a time.
class ControlCommand : public Command {
 protected:
  void declare_daemon(Options& options) {
    options.text("--connect", "HOST:PORT", daemon_.address, "The daemon's messaging protocol.")
        .only([](std::string_view address) { return HostPort::parse(address).has_value(); }, "HOST:PORT");
    options.text("--token-file", "FILE", token_file_, "The file that holds the token. Default: $WEND_TOKEN.");
    options.flag("--tls", daemon_.tls, "Speak TLS to it.");
    options.text("--tls-ca-file", "FILE", daemon_.ca_file, "Speak TLS to it, and trust these certificates.");
  }

  /// Sends the line, and decodes the one that comes back.
  template <class T>
  Result<T> ask(const std::string& line, Result<T> (*decode)(std::string_view)) {
    constexpr int patience_ms = 60'000;
    if (const Result<> open = connect(); !open) return failure(open.error());
    socket_->send(line);
    return socket_->receive(patience_ms).and_then(decode).map_error([this](const Error& error) {
      return Error{fmt::format("cannot use the daemon at {}: {}", daemon_.address, printable(error.message))};
    });
  }

 private:
  Result<> connect() {
    if (socket_) return {};
    daemon_.tls = daemon_.tls || !daemon_.ca_file.empty();
    return read_token(token_file_)
        .and_then([this](std::string&& token) {
          daemon_.token = std::move(token);
          return client::LineSocket::open(daemon_);
        })
        .map([this](std::unique_ptr<client::LineSocket>&& socket) { socket_ = std::move(socket); });
  }

  client::DaemonAddress daemon_{.address = server::Settings().listen};
  std::string token_file_;
  std::unique_ptr<client::LineSocket> socket_;
};

/// The query on one short line. Its prefixes would fill that, and say little.
std::string gist_of_query(std::string_view text) {
  constexpr std::size_t most_bytes = 80;
  const auto starts_with = [&](std::string_view word) {
    return ascii::equals_in_any_case(text.substr(0, word.size()), word);
  };
  for (text = ascii::trim(text); starts_with("PREFIX") || starts_with("BASE") || starts_with("#");) {
    const std::size_t end = text.find(starts_with("#") ? '\n' : '>');
    if (end == std::string_view::npos) break;
    text = ascii::trim(text.substr(end + 1));
  }
  std::string line;
  for (const char c : text) {
    const bool continues_character = (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
    if (line.size() >= most_bytes && !continues_character) return line + "…";
    if (!ascii::is_space(c) || !line.ends_with(' ')) line += ascii::is_space(c) ? ' ' : c;
  }
  return line;
}

std::string table_of_queries(const std::vector<protocol::QuerySummary>& queries) {
  std::vector<std::vector<std::string>> rows{{"id", "client", "label", "age", "rows", "requests", "pruned", "query"}};
  for (const protocol::QuerySummary& query : queries) {
    rows.push_back({std::to_string(query.query_id), query.client.empty() ? query.address : query.client, query.label,
                    fmt::format("{:.0f} s", query.age), show_count(query.stats.rows), show_count(query.stats.requests),
                    show_count(protocol::pruned_lookups(query.stats)),
                    (query.cancelled ? "(cancelled) " : "") + gist_of_query(query.text)});
  }
  return columns(rows, "><<>>>><");
}

class QueriesCommand final : public ControlCommand {
 public:
  [[nodiscard]] About about() const override {
    return {"queries",
            "Lists the queries that are running in a daemon",
            {{"List your queries, or everybody's with an administrator's token", "wend queries --token-file token"},
             {"Get their whole texts and statistics", "wend queries --format json"}}};
  }

  void declare(Options& options) override {
    options.choice("--format", {"table", "json"}, "Default: table.", [this](std::size_t index) { json_ = index == 1; });
    declare_daemon(options);
  }

  ExitStatus run(const Options& /*options*/) override {
    const auto queries = ask(protocol::wire::encode(protocol::wire::ListQueries{}), protocol::wire::decode_query_list);
    if (!queries) return complain(ExitStatus::failed, queries.error().message);
    return print(json_ ? protocol::to_json(*queries) + '\n' : table_of_queries(*queries));
  }

 private:
  bool json_ = false;
};

class CancelCommand final : public ControlCommand {
 public:
  [[nodiscard]] About about() const override {
    return {
        "cancel",
        "Stops queries that are running in a daemon",
        {{"Stop the query that `wend queries` lists as 17; its client gets the rows found so far", "wend cancel 17"}}};
  }

  void declare(Options& options) override {
    const auto read_id = [this](const std::string& text) -> Result<> {
      const auto id = parse_count(text);
      if (!id) return failure(fmt::format("expected the id of a query, not \"{}\"", text));
      ids_.push_back(*id);
      return {};
    };
    Option& ids = options.custom("id", "ID", "As `wend queries` and the daemon's log give it.", read_id);
    ids.repeats = ids.required = true;
    declare_daemon(options);
  }

  ExitStatus run(const Options& /*options*/) override {
    ExitStatus status = ExitStatus::success;
    for (const std::uint64_t id : ids_) {
      const auto found =
          ask(protocol::wire::encode(protocol::wire::CancelQuery{id}), protocol::wire::decode_cancel_result);
      if (!found) return complain(ExitStatus::failed, found.error().message);
      if (!*found) status = complain(ExitStatus::failed, fmt::format("no query {} is running that you may cancel", id));
    }
    return status;
  }

 private:
  std::vector<std::uint64_t> ids_;
};

}  // namespace

std::unique_ptr<Command> queries_command() { return std::make_unique<QueriesCommand>(); }
std::unique_ptr<Command> cancel_command() { return std::make_unique<CancelCommand>(); }

}  // namespace wend::cli
