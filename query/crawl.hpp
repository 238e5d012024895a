#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "query/host_queues.hpp"
#include "query/jsonld_context_loader.hpp"
#include "rdf/dictionary.hpp"
#include "rdf/triple_filter.hpp"

namespace wend::query {

/// Why a document is wanted.
enum class LookupPurpose : std::uint8_t { link, start, default_graph, named_graph, vocabulary };

struct Lookup {
  LookupPurpose purpose = LookupPurpose::link;
  rdf::TermId iri = rdf::no_term;  ///< The caller's, given back.
  std::uint32_t priority = 0;
  std::uint8_t hops = 0;
  bool is_side_trip = false;  ///< To a further description of a page, beside the lookup's own way.
};

/// The table of one query's documents. It orders each URL once, and takes every lookup through redirects and
/// alternates to the document at their end.
class Crawl {
 public:
  class Listener {
   public:
    virtual ~Listener() = default;
    /// A document's triples, for one lookup. After a link or a start has had them, no other lookup gets them.
    virtual void read(const Lookup& lookup, std::string_view url, const rdf::PackedTerms& triples) = 0;
    virtual void ended(const Lookup& lookup, bool failed) = 0;
  };

  enum class Want : std::uint8_t { no_link, known, ordered };

  Crawl(const protocol::Launch& launch, Channel channel, const Bounds& bounds, JsonLdContextLoader& contexts,
        QueryStats& stats, Listener& listener);

  /// Before the first `take_order`. Without it, documents come with all their triples.
  void keep_only(rdf::PackedTerms patterns);
  /// Unless it is no link, the lookup ends sooner or later, perhaps within this call.
  Want want(std::string_view iri, const Lookup& lookup);
  /// Whether `want` would cost a request.
  [[nodiscard]] bool is_unvisited(std::string_view iri) const;

  /// As many requests as the windows and the budget allow; none if there is no such request.
  std::optional<protocol::FetchBatch> take_order();
  void deliver(protocol::Document document);

  /// Lookups that have not ended, those for a vocabulary aside.
  [[nodiscard]] std::size_t lookups() const { return open_lookups_; }
  [[nodiscard]] std::size_t waiting() const { return queues_.waiting(); }
  [[nodiscard]] std::size_t in_flight() const { return queues_.under_way(); }
  /// How many requests the hosts met so far can have in flight.
  [[nodiscard]] std::size_t capacity() const;
  [[nodiscard]] bool out_of_budget() const { return charged_ >= max_documents_ && waiting() > 0 && in_flight() == 0; }
  [[nodiscard]] std::size_t bytes() const;

 private:
  using DocumentId = rdf::TermId;
  enum class State : std::uint8_t { waiting, ordered, reading, ended };

  struct Entry {
    State state = State::waiting;
    bool obey_robots = true, disallowed = false, failed = false, forwards = false;
    HostQueues::Host host = 0;

    [[nodiscard]] bool wrongly_disallowed() const { return disallowed && !obey_robots; }
  };

  /// What a document gave, until a link or a start claims it.
  struct Unclaimed {
    std::optional<rdf::PackedTerms> triples;
    std::vector<std::string> warnings;
    std::string_view shortfall;  ///< Why it may leave the answer short, if it may.
    bool is_empty_page = false;
  };

  void enqueue(DocumentId id, std::uint32_t priority);
  void conclude(DocumentId id, protocol::Document document);
  Unclaimed judge(DocumentId id, protocol::Document document);
  void visit(DocumentId id, Lookup lookup, Unclaimed* unclaimed);
  void claim(DocumentId id, const Lookup& lookup, Unclaimed& unclaimed);
  void forward(DocumentId id, Lookup lookup);
  void end(const Lookup& lookup, bool failed);
  [[nodiscard]] std::string_view url(DocumentId id) const { return urls_[id].value; }

  protocol::JobId job_;
  std::uint64_t max_documents_;
  bool ignore_robots_;
  const Bounds& bounds_;
  JsonLdContextLoader& contexts_;
  QueryStats& stats_;
  Listener& listener_;
  rdf::PackedTerms patterns_;

  rdf::Dictionary urls_;
  std::vector<Entry> entries_{1};
  HostQueues queues_;
  boost::unordered_flat_map<DocumentId, boost::container::small_vector<Lookup, 1>> lookups_;
  boost::unordered_flat_map<DocumentId, std::vector<std::string>> targets_;  ///< Of redirects and alternates.
  std::map<DocumentId, Unclaimed> unclaimed_;
  std::size_t open_lookups_ = 0, held_bytes_ = 0;
  std::uint64_t charged_ = 0;  ///< Against the budget: what was ordered, less what redirects or is disallowed.
};

}  // namespace wend::query
