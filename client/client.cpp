#include <array>
#include <boost/json/parse.hpp>
#include <boost/json/serialize.hpp>
#include <boost/json/value_from.hpp>
#include <boost/json/value_to.hpp>
#include <deque>
#include <map>
#include <utility>
#include <wend/client.hpp>

#include "client/line_socket.hpp"

namespace wend::client {
namespace {

namespace json = boost::json;

/// Rows that the daemon may send ahead of the reader. Credit is renewed when half are read.
constexpr std::uint64_t credit_window = 2048;
constexpr std::size_t max_warnings = 1000;

// In the order of their enumerators.
constexpr std::array mode_names = {"exact", "paper", "adaptive"};
constexpr std::array ending_names = {"answered", "cut_short", "cancelled", "bad_query", "failed", "busy"};

template <class T>
T member(const json::value& object, std::string_view name) {
  const json::value* value = object.as_object().if_contains(name);
  return value == nullptr ? T{} : json::value_to<T>(*value);
}

json::value parse_message(std::string_view text) {
  constexpr std::size_t deepest_triple_term = 512;
  return json::parse(text, {}, {.max_depth = deepest_triple_term});
}

Term term_of(const json::value& term) {
  if (term.is_null()) return {};
  const json::value& type = term.at("type");
  if (type == "triple") return {Term::Kind::triple, json::serialize(term.at("value"))};
  const auto direction = member<std::string>(term, "its:dir");
  return {type == "uri"     ? Term::Kind::iri
          : type == "bnode" ? Term::Kind::blank
                            : Term::Kind::literal,
          member<std::string>(term, "value"), member<std::string>(term, "datatype"),
          member<std::string>(term, "xml:lang") + (direction.empty() ? "" : "--" + direction)};
}

json::object options_of(const Options& options) {
  json::error_code error;
  json::value more = json::parse(options.more, error);
  if (!more.is_object()) throw std::invalid_argument("Options::more must be a JSON object");
  json::object& all = more.get_object();
  all.emplace("mode", mode_names.at(static_cast<std::size_t>(options.mode)));
  if (options.recall) all["recall"] = *options.recall;
  if (!options.seeds.empty()) all["seeds"] = json::value_from(options.seeds);
  if (options.timeout) all["timeout"] = *options.timeout;
  if (options.max_documents) all["max_documents"] = *options.max_documents;
  return all;
}

/// The credit that a `trace` or a `saved` message has taken; 0 for any other. This library drops those messages.
std::uint64_t credit_of_dropped(const json::value& message) {
  if (message.at("type") == "trace") return message.at("entries").as_array().size();
  return message.at("type") == "saved" ? member<std::uint64_t>(message, "count") : 0;
}

/// What has arrived of one answer.
struct Inbox {
  bool started = false, finished = false;
  std::vector<std::string> variables;
  std::deque<Row> rows;
  std::uint64_t rows_read = 0;
  Summary summary;

  void take(const json::value& message) {
    const json::value& type = message.at("type");
    if (type == "started") {
      started = true;
      variables = member<std::vector<std::string>>(message.at("head"), "variables");
    } else if (type == "rows") {
      for (const json::value& terms : message.at("rows").as_array()) {
        Row& row = rows.emplace_back(Row{.guessed = member<bool>(message, "guessed")});
        for (const json::value& term : terms.as_array()) row.terms.push_back(term_of(term));
      }
    } else if (type == "warning" && summary.warnings.size() < max_warnings) {
      summary.warnings.push_back({member<std::string>(message, "url"), member<std::string>(message, "message")});
    } else if (type == "finished") {
      finish(message);
    }
  }

  void finish(const json::value& message) {
    started = finished = true;
    for (std::size_t i = 0; i < ending_names.size(); ++i) {
      if (message.at("ending") == ending_names[i]) summary.ending = static_cast<Ending>(i);
    }
    const json::value& stats = message.at("stats");
    summary.message = member<std::string>(message, "message");
    summary.retry_after = member<double>(message, "retry_after");
    summary.complete = member<bool>(message, "complete");
    summary.incomplete_because = member<std::vector<std::string>>(stats, "incomplete_because");
    summary.estimated_recall = member<double>(stats, "estimated_recall");
    summary.stats = json::serialize(stats);
  }
};

}  // namespace

/// The socket, and an inbox for each open answer. Whichever answer waits reads for all.
class Channel {
 public:
  explicit Channel(const Daemon& daemon) {
    auto socket = client::LineSocket::open({daemon.address, daemon.token, daemon.tls, daemon.ca_file});
    if (!socket) throw ConnectionError(socket.error().message);
    socket_ = std::move(*socket);
  }

  std::uint64_t submit(const std::string& text, const Options& options, RdfVersion version) {
    const std::uint64_t id = ++last_id_;
    send({{"type", "submit"},
          {"id", id},
          {"query", text},
          {"credit", credit_window},
          {"rdf_version", version == RdfVersion::rdf_1_2 ? "1.2" : "1.1"},
          {"options", options_of(options)}});
    inboxes_[id];
    return id;
  }

  void send(const json::object& message) { socket_->send(json::serialize(message) + '\n'); }

  void grant(std::uint64_t id, std::uint64_t rows) { send({{"type", "credit"}, {"id", id}, {"rows", rows}}); }

  template <class Condition>
  Inbox& wait(std::uint64_t id, Condition condition) {
    Inbox& inbox = inboxes_.at(id);
    while (!condition(inbox)) {
      if (!lost_.empty()) throw ConnectionError("lost the daemon: " + lost_);
      receive();
    }
    return inbox;
  }

  /// Returns whether the query still ran.
  bool forget(std::uint64_t id) { return !inboxes_.extract(id).mapped().finished; }

 private:
  void receive() {
    const Result<std::string> line = socket_->receive();
    if (!line) {
      lost_ = line.error().message;
      return;
    }
    try {
      const json::value message = parse_message(*line);
      if (message.at("type") == "error") lost_ = member<std::string>(message, "message");
      const auto found = inboxes_.find(member<std::uint64_t>(message, "id"));
      if (found == inboxes_.end()) return;
      found->second.take(message);
      if (const std::uint64_t rows = credit_of_dropped(message); rows > 0) grant(found->first, rows);
    } catch (const std::exception& error) {
      lost_ = std::string("it sent a message that cannot be read: ") + error.what();
    }
  }

  std::unique_ptr<client::LineSocket> socket_;
  std::map<std::uint64_t, Inbox> inboxes_;
  std::uint64_t last_id_ = 0;
  std::string lost_;  ///< Why the connection ended; empty while it lasts.
};

Answer::Answer(std::shared_ptr<Channel> channel, std::uint64_t id) : channel_(std::move(channel)), id_(id) {}

Answer& Answer::operator=(Answer&& other) noexcept {
  Answer replaced(std::move(other));
  std::swap(channel_, replaced.channel_);
  std::swap(id_, replaced.id_);
  return *this;
}

Answer::~Answer() {
  if (channel_ && channel_->forget(id_)) cancel();
}

const std::vector<std::string>& Answer::variables() {
  return channel_->wait(id_, [](const Inbox& inbox) { return inbox.started; }).variables;
}

std::optional<Row> Answer::next() {
  Inbox& inbox = channel_->wait(id_, [](const Inbox& any) { return any.finished || !any.rows.empty(); });
  if (inbox.rows.empty()) return std::nullopt;
  Row row = std::move(inbox.rows.front());
  inbox.rows.pop_front();
  if (++inbox.rows_read % (credit_window / 2) == 0) channel_->grant(id_, credit_window / 2);
  return row;
}

const Summary& Answer::summary() {
  while (next()) {
  }
  return channel_->wait(id_, [](const Inbox& inbox) { return inbox.finished; }).summary;
}

void Answer::cancel() { channel_->send({{"type", "cancel"}, {"id", id_}}); }

Client::Client(const Daemon& daemon) : channel_(std::make_shared<Channel>(daemon)) {}

Answer Client::query(const std::string& text, const Options& options) {
  return query(text, options, RdfVersion::rdf_1_1);
}

Answer Client::query(const std::string& text, const Options& options, RdfVersion version) {
  return {channel_, channel_->submit(text, options, version)};
}

std::array<Term, 3> parts_of(const Term& triple) {
  if (triple.kind != Term::Kind::triple) throw std::invalid_argument("only a triple term has parts");
  const json::value parts = parse_message(triple.value);
  return {term_of(parts.at("subject")), term_of(parts.at("predicate")), term_of(parts.at("object"))};
}

}  // namespace wend::client
