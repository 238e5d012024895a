#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "evaluation/outline.hpp"
#include "protocol/messages.hpp"

namespace wend::query {

struct Lookup;

/// Keeps the trace of a query's requests until it is sent. Unless it is on, it does nothing.
class Tracer {
 public:
  explicit Tracer(bool is_on) : is_on_(is_on) {}

  /// Seconds since the query began.
  void set_time(double seconds) { now_ = seconds; }
  /// Names the patterns that hang on each query node.
  void set_outline(const evaluation::Outline& outline);

  // What leads to a request. Of several causes the first counts.

  /// The document has brought the terms of the store's dictionary from `first` up to `end`.
  void note_terms(std::string_view url, rdf::TermId first, rdf::TermId end);
  void note_lookup(const std::string& url, const Lookup& lookup);
  void note_redirect(std::string_view from, const std::string& to);

  void sent(protocol::JobId job, const web::Request& request);
  /// A document that lacks JSON-LD contexts is given again once it has been read with them.
  void answered(protocol::JobId job, const protocol::Document& document);
  /// The requests in flight will get no response.
  void abandon();

  [[nodiscard]] std::size_t waiting() const { return ended_.size(); }
  /// Removes and returns up to `most` of the entries whose requests have ended.
  protocol::Trace take(std::uint64_t most);

 private:
  struct Origin {
    rdf::TermId first, end;
    std::string url;
  };

  [[nodiscard]] std::string cause_of(const Lookup& lookup) const;

  bool is_on_;
  bool is_planned_ = false;
  double now_ = 0;
  std::vector<std::string> patterns_;          ///< By query node.
  std::vector<Origin> origins_;                ///< Ascending.
  std::map<std::string, std::string> causes_;  ///< By the URL that is still to be requested.
  std::map<std::pair<protocol::JobId, std::uint32_t>, protocol::TraceEntry> in_flight_;
  std::deque<protocol::TraceEntry> ended_;
};

}  // namespace wend::query
