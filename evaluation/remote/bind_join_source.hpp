#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "evaluation/remote/solutions.hpp"
#include "evaluation/remote/spelling_check.hpp"
#include "evaluation/remote/values_block.hpp"
#include "evaluation/store.hpp"
#include "sparql/remote_select.hpp"
#include "sparql/variables.hpp"

namespace wend::evaluation {

inline constexpr std::size_t max_block_bytes = 48'000;
/// How often refused blocks are halved for an endpoint, beyond once for each block that it has answered.
inline constexpr std::size_t max_fruitless_splits = 12;

/// Keys of one source that go to one endpoint in one request. They all bind the same variables.
struct Block {
  std::string endpoint;
  std::vector<Position> keys;
};

/// A block that has been sent, and what has come of it so far.
struct SentBlock {
  Block block;
  bool has_number = false;         ///< Its rows end with one.
  std::vector<Position> numbered;  ///< The key that each number stands for, if they were sent with numbers.
  RowSet seen;                     ///< Each solution with its number, and below how often it has come.
  std::vector<std::uint32_t> times;
  std::vector<sparql::RemoteRows> held;  ///< The parts of an answer that is of use only as a whole.
  bool keeps_blanks = false;             ///< No other answer can have its blank nodes.
};

/// An endpoint failed, or its answer cannot be relied on.
struct Trouble {
  enum class Effect : std::uint8_t {
    silenced,  ///< By SERVICE SILENT.
    short_answer,
    wrong_answer,  ///< The rows that have come may be wrong too, as a COUNT that timed out is.
    fatal,
  };
  Effect effect = Effect::short_answer;
  std::string endpoint, message;
  auto operator<=>(const Trouble&) const = default;
};

/// What the sources of one query share.
struct RemoteContext {
  const sparql::Query& query;
  Store& store;
  std::string prefix;  ///< For the variables that requests add. No variable of the query starts with it.
  std::set<std::string> cased_tags;
  std::vector<Trouble> troubles;
  std::set<std::string> hiding_blanks;  ///< The endpoints that have given a blank node inside a triple term.
  SpellingCheck spellings{store.dictionary};
};

/// A place in a query from which a pattern is sent to endpoints. It gathers the *keys* with which rows arrive there,
/// which are values of the pattern's variables, into blocks, and keeps the solutions that come back.
///
/// A solution gets the terms of the key that it was found for, however the endpoint prints them. Keys and solutions
/// have a column for each variable, and a source may add columns of its own after those.
class BindJoinSource {
 public:
  /// What becomes of the rows that have some key.
  enum class Fate : std::uint8_t {
    joined,     ///< With the solutions that have it.
    unchanged,  ///< A SERVICE SILENT has failed for it.
    dropped,
  };

  virtual ~BindJoinSource() = default;

  [[nodiscard]] const std::vector<sparql::Variable>& variables() const { return variables_; }
  /// Those of a row's values that can go out without changing the answer.
  [[nodiscard]] virtual std::vector<TermId> key_of(RowView values) const;
  /// Has the solutions for a key fetched, unless that has been done. Returns the key's number.
  Position ask(RowView key);
  /// For the sealed pass, which cannot ask, and whose rows may bind more than those that did.
  virtual Fate fate_of(RowView /*values*/) { return Fate::joined; }

  Solutions& solutions() { return solutions_; }
  [[nodiscard]] const Solutions& solutions() const { return solutions_; }
  /// The numbers of the keys whose values a solution has.
  [[nodiscard]] std::vector<Position> keys_of(RowView solution) const;
  /// The keys whose rows go on unchanged, in the order in which that turned out.
  [[nodiscard]] const std::vector<Position>& unchanged() const { return unchanged_; }

  /// Takes the blocks that are full, and with `all` the others too.
  std::vector<Block> take_blocks(bool all);
  [[nodiscard]] bool has_blocks() const { return !full_.empty() || !filling_.empty(); }
  virtual sparql::RemoteSelect select(SentBlock& sent) = 0;
  /// Takes one part of the answer to a block. The loader is that answer's own.
  void receive(SentBlock& sent, const sparql::RemoteRows& rows, Loader& loader);
  /// Nothing more is to be asked of any endpoint, unless documents bring new keys.
  virtual void conclude() {}

  /// The variables of a request for the block, which are the columns of its rows.
  [[nodiscard]] std::vector<std::string> columns_of(const SentBlock& sent) const;
  /// Adds the solution that a row stands for, or reports why it has none.
  void add(SentBlock& sent, std::span<const rdf::TermView> row, bool from_virtuoso, Loader& loader);
  /// Reports the cause of an answer that is not whole, if it is not.
  void report_shortfall(const std::string& endpoint, const sparql::RemoteRows& rows);

 protected:
  struct Shape {
    const sparql::Pattern& whole;  ///< The Sourced or the Service.
    const sparql::Pattern& sent;
    std::vector<sparql::Variable> variables;
    sparql::Variables keyed;  ///< Those whose values are sent.
    bool is_set = false;
  };

  BindJoinSource(const Shape& shape, RemoteContext& context);

  /// Chooses the endpoints for a key that is new.
  virtual void route(Position key) = 0;
  virtual void take(SentBlock& sent, const sparql::RemoteRows& rows, Loader& loader) = 0;
  /// Stores a solution that has a value or `no_term` for each variable.
  virtual void keep(SentBlock& sent, std::vector<TermId> solution, std::size_t number);

  void enqueue(const std::string& endpoint, Position key);
  /// Forgets the keys for the endpoint that have not been taken, but for those that stores match by value.
  void withdraw(const std::string& endpoint);
  [[nodiscard]] bool is_matched_by_value(Position key) const;
  [[nodiscard]] bool is_unbound(Position key) const;
  /// The pattern joined with the keys of the block, whose numbers are noted there.
  ValuesBlock joined_with_keys(SentBlock& sent) const;
  /// A request for the block, with no FROM.
  sparql::RemoteSelect plain_select(SentBlock& sent, bool distinct) const;
  /// The key that a row was found for, and the number that came with it. None if it fits no key of the block.
  [[nodiscard]] std::optional<std::pair<Position, std::size_t>> origin_of(const SentBlock& sent,
                                                                          std::span<const rdf::TermView> row) const;
  /// Whether the row has the key's values in other spellings.
  [[nodiscard]] bool respells(std::span<const rdf::TermView> row, Position key) const;
  [[nodiscard]] bool has_answered(const std::string& endpoint) const { return answered_.contains(endpoint); }

  void report(Trouble trouble) { context_.troubles.push_back(std::move(trouble)); }

  RemoteContext& context_;
  Store& store_ = context_.store;
  std::vector<sparql::Variable> variables_;
  std::vector<std::string> names_;
  std::vector<bool> is_keyed_;
  std::string text_;  ///< Of the pattern, with its braces.
  sparql::RemoteSelect::Repeats repeats_;
  RowSet keys_;
  std::vector<KeyShape> shapes_;  ///< Of the keys that rows have brought.
  std::vector<Position> unchanged_;

 private:
  struct Filling {
    std::vector<Position> keys;
    std::size_t bytes = 0;
  };

  bool split(const Block& block, const sparql::RemoteRows& failure);
  void check_rounding(const std::string& endpoint, std::span<const rdf::TermView> row);
  /// Whether other parts of the query depend on the values of the column.
  bool is_used_outside(std::size_t column);
  void check_spellings();

  const sparql::Pattern& whole_;
  bool is_set_, is_subquery_, is_monotone_;
  std::string number_name_ = context_.prefix + "key";
  Solutions solutions_;
  std::vector<bool> is_subject_;
  /// By endpoint, and the kinds of term in the keys.
  std::map<std::pair<std::string, std::vector<std::string>>, Filling> filling_;
  std::vector<Block> full_;
  std::map<std::string, std::size_t> answered_, splits_;  ///< Blocks, by endpoint.
  std::string respelling_endpoint_, rounding_endpoint_;   ///< One that has done so, if any has.
  std::optional<sparql::Variables> used_outside_;
  bool has_reported_rounding_ = false;
};

/// Calls `visit` with each row, which has so many terms.
template <class Visit>
void for_each_row(const sparql::RemoteRows& rows, std::size_t width, Visit visit) {
  rdf::PackedTerms::Reader reader(rows.terms);
  std::vector<rdf::TermView> row(width);
  for (std::uint64_t count = 0; count < rows.count; ++count) {
    for (rdf::TermView& term : row) term = reader.next();
    visit(std::span<const rdf::TermView>(row));
  }
}

}  // namespace wend::evaluation
