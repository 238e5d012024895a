#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "evaluation/row.hpp"
#include "evaluation/store.hpp"
#include "sparql/remote_select.hpp"

namespace wend::evaluation {

inline constexpr std::size_t max_block_bytes = 48'000;

/// Keys of one source that go to one endpoint in one request. They all bind the same variables.
struct Block {
  std::string endpoint;
  std::vector<Position> keys;
};

/// An endpoint failed, or cut its answer.
struct Trouble {
  enum class Effect : std::uint8_t {
    silenced,  ///< By SERVICE SILENT.
    short_answer,
    fatal,
  };
  Effect effect = Effect::short_answer;
  std::string endpoint, message;
  auto operator<=>(const Trouble&) const = default;
};

/// A place in a query from which a pattern is sent to endpoints. It gathers the *keys* with which rows arrive there,
/// which are values of the pattern's variables, into blocks.
class BindJoinSource {
 public:
  virtual ~BindJoinSource() = default;

  [[nodiscard]] const std::vector<sparql::Variable>& variables() const { return variables_; }
  /// Takes the blocks that are full, and with `all` the others too.
  std::vector<Block> take_blocks(bool all);
  [[nodiscard]] bool has_blocks() const { return !full_.empty() || !filling_.empty(); }
  /// Has a block that was refused as too long sent again in halves. False if it has one key.
  bool split(const Block& block);

  [[nodiscard]] virtual sparql::RemoteSelect select(const Block& block) const;
  /// Takes one part of the answer to a block.
  virtual void receive(const Block& block, const sparql::RemoteRows& rows) = 0;
  [[nodiscard]] virtual std::size_t bytes() const { return keys_.bytes(); }

 protected:
  BindJoinSource(const sparql::Pattern& pattern, const sparql::Query& query, Store& store,
                 std::vector<Trouble>& troubles);

  void enqueue(const std::string& endpoint, Position key);
  /// Forgets the keys for the endpoint that have not been taken.
  void withdraw(const std::string& endpoint);
  /// The pattern joined with the keys, without braces around the two.
  [[nodiscard]] std::string joined_with(const std::vector<Position>& keys) const;
  void report(Trouble trouble) { troubles_.push_back(std::move(trouble)); }

  Store& store_;
  std::vector<sparql::Variable> variables_;
  std::vector<std::string> names_;
  RowSet keys_;  ///< Each starts with a value or `no_term` for each variable.

 private:
  struct Filling {
    std::vector<Position> keys;
    std::size_t bytes = 0;
  };

  std::string text_;
  std::vector<Trouble>& troubles_;
  std::map<std::pair<std::string, std::vector<bool>>, Filling> filling_;  ///< By endpoint, and the variables bound.
  std::vector<Block> full_;
};

}  // namespace wend::evaluation
