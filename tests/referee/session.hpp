#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "evaluation/evaluation.hpp"
#include "tests/support/isomorphism.hpp"

namespace wend::testing {

/// Documents by their IRIs. Each is a part of the default graph, and a named graph as well.
using Documents = std::map<std::string, std::vector<Tuple>>;
/// One line a row, with the terms as a query would write them, and "-" for none.
using Lines = std::vector<std::string>;

/// What the empty prefix stands for in queries, documents and rows. The xsd prefix is declared too.
inline constexpr std::string_view example = "http://example.org/";

/// Throws on an error.
sparql::Query query_of(std::string_view text);
/// Puts each triple into the document of its subject. A blank subject goes where it was last an object.
Documents web_of(std::string_view turtle);
std::string line_of(const Tuple& row);
std::string text_of(const Documents& web);
Lines sorted(Lines lines);

/// One query over a web in memory. The test decides when each document arrives.
class Session final : private evaluation::Listener {
 public:
  enum class Reach {
    at_hand,
    links,
    observed_links,  ///< As for a pruner, which must see every partial solution: none is dropped or shared early.
  };

  Session(std::string_view query, Documents web, Reach reach = Reach::links);

  /// The documents that have been asked for, and have not arrived.
  [[nodiscard]] const std::set<std::string>& awaited() const { return awaited_; }
  [[nodiscard]] const Documents& read() const { return read_; }
  [[nodiscard]] const Lines& rows() const { return rows_; }
  [[nodiscard]] evaluation::Evaluation& evaluation() { return *evaluation_; }

  /// Also one that was not asked for, as a seed is.
  void deliver(const std::string& iri);
  void evaluate();
  /// Delivers all that is asked for, in an order and in batches that depend on the seed.
  Session& crawl(std::uint32_t seed = 0);
  const Lines& finish();

 private:
  void wanted(const evaluation::Wanted& wanted) override;

  Documents web_, read_;
  evaluation::Store store_;
  sparql::Query query_;
  std::optional<evaluation::Evaluation> evaluation_;
  std::set<std::string> awaited_;
  Lines rows_;
};

}  // namespace wend::testing
