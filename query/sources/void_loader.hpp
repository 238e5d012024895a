#pragma once

#include <deque>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "planner/federation/void_reader.hpp"
#include "query/crawl.hpp"

namespace wend::planner {
class VoidStore;
}

namespace wend::query {

/// Gathers the datasets of one query: those of its VoID files and IRIs, its endpoints, and the daemon's.
class VoidLoader final : Crawl::Listener {
 public:
  /// Takes the request's VoID files.
  VoidLoader(protocol::Launch& launch, const Bounds& bounds, JsonLdContextLoader& contexts, QueryStats& stats,
             Outbox& outbox);

  void deliver(protocol::Document document) { crawl_.deliver(std::move(document)); }
  /// Gives no store while descriptions are on their way. Call it no more once it has given one.
  Result<std::shared_ptr<const planner::VoidStore>> proceed();
  /// The IRIs at which no description was to be had.
  [[nodiscard]] std::vector<std::string> missed() const;

 private:
  struct Source {
    std::string iri;
    std::deque<std::string> places;  ///< Those still to be tried.
    bool is_open = false;
    bool is_read = false;
  };

  Result<bool> load_files();
  void try_next_place(std::uint32_t source);
  std::shared_ptr<const planner::VoidStore> make_store();

  void read(const Lookup& lookup, std::string_view url, const rdf::PackedTerms& triples) override;
  void ended(const Lookup& lookup, bool failed) override;

  const protocol::QueryRequest& request_;
  JsonLdContextLoader& contexts_;
  QueryStats& stats_;
  Outbox& outbox_;
  Crawl crawl_;
  std::deque<protocol::LocalFile> files_;
  std::vector<Source> sources_;
  std::map<std::string, bool, std::less<>> holds_void_;  ///< By the URL of each document that was read.
  planner::VoidReader reader_;
  bool has_blank_file_ = false;  ///< One without VoID, as a failed export leaves.
};

}  // namespace wend::query
