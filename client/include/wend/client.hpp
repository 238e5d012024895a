#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)

/// A client of the wend daemon. It needs C++17.
///
///     wend::client::Client client({"127.0.0.1:7411"});
///     wend::client::Answer answer = client.query("SELECT ...");
///     while (const auto row = answer.next()) use(*row);
///     if (!answer.summary().complete) warn(answer.summary().incomplete_because);
///
/// A client and its answers belong to one thread at a time, but for `Answer::cancel`.
namespace wend::client {

/// The daemon is away, refuses the client, or is lost. A query that fails is no exception: its summary tells.
class ConnectionError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Daemon {
  std::string address;  ///< HOST:PORT of `wend serve --listen`.
  std::string token = {};
  bool tls = false;
  std::string ca_file = {};  ///< Instead of the system's certificates.
};

enum class Mode : std::uint8_t { exact, paper, adaptive };

/// What is left unset is the daemon's choice.
struct Options {
  Mode mode = Mode::exact;
  std::optional<double> recall;
  std::vector<std::string> seeds;
  std::optional<double> timeout;  ///< Seconds.
  std::optional<std::uint64_t> max_documents;
  std::string more = "{}";  ///< Any other options of the protocol, as a JSON object.
};

struct Term {
  /// `triple` comes only to a query that asks for `RdfVersion::rdf_1_2`.
  enum class Kind : std::uint8_t { unbound, iri, blank, literal, triple };
  Kind kind = Kind::unbound;
  std::string value;     ///< Of a triple term it is JSON, which `parts_of` reads.
  std::string datatype;  ///< Empty for a plain string, and for one with a language.
  std::string language;  ///< With `RdfVersion::rdf_1_2` it may end in a base direction, as in `ar--rtl`.
};

/// The subject, the predicate and the object of a triple term. Throws std::invalid_argument for any other term.
std::array<Term, 3> parts_of(const Term& triple);

/// With `rdf_1_1`, a triple term comes as a string of its N-Triples, and base directions are left out.
enum class RdfVersion : std::uint8_t { rdf_1_1, rdf_1_2 };

struct Row {
  std::vector<Term> terms;  ///< One for each variable.
  bool guessed = false;
};

struct Warning {
  std::string url;
  std::string message;
};

enum class Ending : std::uint8_t { answered, cut_short, cancelled, bad_query, failed, busy };

struct Summary {
  Ending ending = Ending::failed;
  std::string message;     ///< Why, unless answered.
  double retry_after = 0;  ///< Seconds, if busy.
  bool complete = false;
  std::vector<std::string> incomplete_because;
  double estimated_recall = 1;
  std::vector<Warning> warnings;  ///< The first 1,000.
  std::string stats;              ///< All the figures, as a JSON object.
};

class Channel;

/// The answer to one query, as it arrives. A graph is rows of subject, predicate and object; ASK is true if it has a
/// row. The daemon runs only a little ahead of the reader. Destroying the answer cancels the query.
class Answer {
 public:
  Answer(Answer&& other) noexcept = default;
  Answer& operator=(Answer&& other) noexcept;
  ~Answer();

  /// Waits until the query is planned. Empty if it was refused.
  const std::vector<std::string>& variables();
  /// Waits for a row. Empty at the end.
  std::optional<Row> next();
  /// Waits for the end, and drops the rows that were not read.
  const Summary& summary();
  /// Stops the query; some rows may still come. May be called from any thread.
  void cancel();

 private:
  friend class Client;
  Answer(std::shared_ptr<Channel> channel, std::uint64_t id);

  std::shared_ptr<Channel> channel_;
  std::uint64_t id_;
};

/// One connection, which stays open as long as the client or one of its answers lives.
class Client {
 public:
  explicit Client(const Daemon& daemon);

  /// Returns at once. Several answers may be open together, and read in any order.
  /// Throws std::invalid_argument if `options.more` is no JSON object.
  Answer query(const std::string& text, const Options& options = {});
  /// The same, where the one above is for `RdfVersion::rdf_1_1`.
  Answer query(const std::string& text, const Options& options, RdfVersion version);

 private:
  std::shared_ptr<Channel> channel_;
};

}  // namespace wend::client

#pragma GCC visibility pop
