#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "query/environment.hpp"

namespace wend::query {

/// Writes all that a query has read as N-Quads or TriG, a piece at a time. Each document is the graph of its URL. What
/// came from local files is in the default graph.
class StoreDump {
 public:
  /// The store must not grow any more.
  explicit StoreDump(const Environment& environment);

  [[nodiscard]] bool done() const { return is_done_; }
  /// A piece of so many statements, or fewer.
  protocol::Saved next(std::uint64_t most);

 private:
  /// Moves on to the next statement. False if there is none.
  bool next_quad(rdf::Quad& quad);
  void append_nquad(std::string& out, const rdf::Quad& quad) const;
  void append_trig(std::string& out, const rdf::Quad& quad);

  const evaluation::Store& store_;
  const sparql::Query& query_;
  bool is_trig_;
  std::vector<bool> is_in_named_graph_;  ///< By position in the default graph.
  rdf::Position quads_written_ = 0, triples_written_ = 0;
  rdf::Quad last_{};  ///< TriG: the statement that is still open.
  bool is_done_ = false;
};

}  // namespace wend::query
