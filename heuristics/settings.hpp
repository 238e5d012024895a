#pragma once

#include <boost/describe/enum.hpp>
#include <cstdint>

namespace wend::heuristics {

enum class Mode : std::uint8_t { exact, paper, adaptive };
BOOST_DESCRIBE_ENUM(Mode, exact, paper, adaptive)

/// Why a look-up was never made.
enum class Reason : std::uint8_t {
  vocabulary,  ///< It lies below a resource of the wrong class.
  summary,     ///< It lies below a resource like those that gave no result.
  chance,      ///< It lies below a resource that the summaries could not judge, and that lost the draw with δ.
  bypass,      ///< A link bypass skips it.
  audit,       ///< It still waited when an audit found the recall reached.
};
BOOST_DESCRIBE_ENUM(Reason, vocabulary, summary, chance, bypass, audit)

struct Settings {
  Mode mode = Mode::exact;

  double recall = 0.95;  ///< adaptive: the share of the rows to keep, in (0, 1].
  bool guess = false;    ///< adaptive: allow rows that a bypass predicts.

  std::uint32_t summary_size = 64;  ///< K: the edges in a summary, and the groups of a query node.
  double ratio = 4;                 ///< paper: RATIO.
  double delta = 1;                 ///< paper: δ before the first result.
  double delta_decay = 0.9998;      ///< paper: δ is multiplied by this with each result.
  double delta_divisor = 10;        ///< paper: e.
  double verify_share = 0.05;       ///< paper: the share of a bypass's bindings that is checked the long way.
  double min_agreement = 0.75;      ///< A bypass is dropped when fewer of its checked rows agree.

  // The mechanisms, each of which can be switched off.
  bool vocabulary = true;
  bool summaries = true;
  bool links = true;  ///< Bypasses and shortcuts.
  bool operator==(const Settings&) const = default;
};

}  // namespace wend::heuristics
