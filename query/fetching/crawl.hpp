#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "heuristics/redirect_rules.hpp"
#include "query/environment.hpp"
#include "query/fetching/host_queues.hpp"
#include "query/fetching/lookup.hpp"
#include "query/fetching/lookup_table.hpp"
#include "query/fetching/negotiation.hpp"

namespace wend::query {

/// The table of a query's documents. It requests each URL once, and takes every look-up through redirects and
/// alternates to the document at their end.
class Crawl {
 public:
  class Listener {
   public:
    virtual ~Listener() = default;
    /// A document, for one look-up. After a link or a start has had it, no other look-up gets it.
    virtual void read(const DocumentView& document) = 0;
    virtual void ended(const Lookup& lookup, bool failed) = 0;
  };

  enum class Want : std::uint8_t {
    no_link,  ///< It is no http or https IRI, or its host is not allowed.
    known,    ///< Its document is read, or on its way.
    queued,   ///< It costs a request.
  };

  Crawl(Environment& environment, Listener& listener);

  /// Before the first `send_requests`. Without it, documents come with all their triples.
  void keep_only(rdf::PackedTerms patterns);
  /// Unless it is no link, the look-up ends sooner or later, perhaps within this call.
  Want want(std::string_view iri, const Lookup& lookup);
  /// Whether `want` would cost a request.
  [[nodiscard]] bool is_unvisited(std::string_view iri) const;
  /// Sends as many requests as the hosts' windows and the budget allow.
  void send_requests();

  /// The look-ups that have not ended, those for a vocabulary aside.
  [[nodiscard]] std::size_t open_lookups() const { return open_lookups_; }
  /// The documents that are not requested yet.
  [[nodiscard]] std::size_t waiting() const { return queues_.waiting(); }
  /// How many requests the hosts met so far can have in flight.
  [[nodiscard]] std::size_t capacity() const;

  /// None unless the query bypasses redirects. It then needs all triples of its documents.
  [[nodiscard]] const std::optional<heuristics::RedirectRules>& redirect_rules() const { return redirect_rules_; }

 private:
  using DocumentId = rdf::TermId;
  enum class State : std::uint8_t { waiting, requested, reading, ended };
  enum class Bypass : std::uint8_t { untried, tried, taken };

  struct Entry {
    State state = State::waiting;
    bool obey_robots = true, disallowed = false, failed = false, forwards = false;
    bool redirects = false;
    Bypass bypass = Bypass::untried;
    HostQueues::Host host = 0;

    [[nodiscard]] bool wrongly_disallowed() const { return disallowed && !obey_robots; }
  };

  /// What a document gave, until a link or a start claims it.
  struct Unclaimed {
    std::optional<rdf::PackedTerms> triples;
    std::vector<web::Header> headers;
    std::vector<std::string> warnings;
    std::optional<Cause> cause;  ///< Why it may leave the answer short, if it may.
    bool is_empty_page = false;
    protocol::NestedGraphs graphs;
  };

  Want want_url(const std::string& url, Lookup lookup);
  void enqueue(DocumentId id, const Lookup& lookup);
  void receive(protocol::Document&& document);
  void conclude(DocumentId id, protocol::Document&& document);
  Unclaimed judge(DocumentId id, protocol::Document&& document);
  void visit(DocumentId id, const Lookup& lookup, Unclaimed* unclaimed);
  void claim(DocumentId id, const Lookup& lookup, Unclaimed& unclaimed);
  void forward(DocumentId id, const Lookup& lookup);
  /// Hands the look-up on to one target of a document. False if it ends here, and is not told so yet.
  bool hop(DocumentId id, std::string_view target, Lookup lookup);
  void end(const Lookup& lookup, bool failed);
  /// For a document whose turn has come. True if the end of its redirects is asked for in its place.
  bool try_bypass(DocumentId id);
  /// The scout's look-ups go on to the target if that describes their resource, and otherwise go the long way.
  void judge_bypass(DocumentId target, const Lookup& scout, const Unclaimed* unclaimed);
  void learn_redirects(DocumentId id, const Lookup& lookup, const rdf::PackedTerms& triples);
  [[nodiscard]] std::string_view url(DocumentId id) const { return urls_[id].value; }

  Environment& environment_;
  Listener& listener_;
  protocol::JobId job_;
  rdf::PackedTerms patterns_;

  rdf::Dictionary urls_;
  std::vector<Entry> entries_{1};
  HostQueues queues_;
  Negotiation negotiation_;
  LookupTable lookups_;
  boost::unordered_flat_map<DocumentId, std::vector<std::string>> targets_;  ///< Of redirects and alternates.
  std::map<DocumentId, Unclaimed> unclaimed_;
  std::optional<heuristics::RedirectRules> redirect_rules_;
  std::set<HostQueues::Host> hosts_with_bans_;
  std::size_t open_lookups_ = 0;
};

}  // namespace wend::query
