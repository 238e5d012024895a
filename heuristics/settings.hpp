#pragma once

#include <boost/describe/enum.hpp>
#include <cstdint>

namespace wend::heuristics {

enum class Mode : std::uint8_t { exact, paper, adaptive };
BOOST_DESCRIBE_ENUM(Mode, exact, paper, adaptive)

/// Why a look-up was never made. Released clients know only those up to `audit`: see `Pruned`.
enum class Reason : std::uint8_t {
  vocabulary,      ///< It lies below a resource of the wrong class.
  summary,         ///< It lies below a resource like those that gave no result.
  chance,          ///< It lies below a resource that the summaries could not judge, and that lost the draw with δ.
  bypass,          ///< A link bypass skips it.
  audit,           ///< It still waited when an audit found the recall reached.
  incoming_links,  ///< A document at the far end of its pattern lists all that it could add, or rules it out.
  far_end,         ///< The same, and that far end was read for the purpose.
  duplicate,       ///< It could only give rows again that DISTINCT has let out.
};
BOOST_DESCRIBE_ENUM(Reason, vocabulary, summary, chance, bypass, audit, incoming_links, far_end, duplicate)

struct Settings {
  Mode mode = Mode::exact;

  double recall = 0.95;  ///< adaptive: the share of the rows to keep, in (0, 1].
  bool guess = false;    ///< adaptive: allow rows that a bypass predicts.

  std::uint32_t summary_size = 64;  ///< K: the edges in a summary, and the groups of a query node.
  double ratio = 4;                 ///< paper: RATIO.
  double delta = 1;                 ///< paper: δ before the first result.
  double delta_decay = 0.99999;     ///< paper: δ is multiplied by this with each result.
  double delta_divisor = 50;        ///< paper: e.
  double verify_share = 0.05;       ///< paper: the share of a bypass's bindings that is checked the long way.
  double min_agreement = 0.75;      ///< A bypass is dropped when fewer of its checked rows agree.

  // The mechanisms, each of which can be switched off.
  bool vocabulary = true;
  bool summaries = true;
  bool links = true;            ///< Bypasses and shortcuts.
  bool constants = true;        ///< adaptive: read the query's constants first.
  bool both_ends = true;        ///< adaptive: read the far end of a pattern where it is smaller.
  bool incoming_links = true;   ///< adaptive: verify that hosts list incoming links, in place of an audit.
  bool paths = true;            ///< adaptive: prune inside `*`, `+` and `?` paths.
  bool duplicates = true;       ///< adaptive: skip what could only repeat a row of a SELECT DISTINCT.
  bool late_optional = true;    ///< Evaluate OPTIONAL and MINUS after the patterns that are written behind them.
  bool redirects = true;        ///< adaptive: bypass redirects.
  bool large_shortcuts = true;  ///< adaptive: let the targets of a large shortcut compete with the other look-ups.
  bool rows_first = true;  ///< adaptive: under LIMIT or a budget, go for the next row and not for the cheapest proof.
  bool memory = true;      ///< Use, and add to, what earlier queries have learned.

  bool bypass_redirects = false;  ///< Bypass redirects in any mode.

  [[nodiscard]] bool prunes() const { return mode == Mode::paper || (mode == Mode::adaptive && recall < 1); }
  [[nodiscard]] bool bypasses_redirects() const {
    return bypass_redirects || (redirects && mode == Mode::adaptive && prunes());
  }
  bool operator==(const Settings&) const = default;
};

}  // namespace wend::heuristics
