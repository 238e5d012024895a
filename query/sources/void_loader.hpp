#pragma once

#include <deque>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "planner/federation/void_reader.hpp"
#include "query/fetching/crawl.hpp"

namespace wend::planner {
class VoidStore;
}

namespace wend::query {

/// Gathers the datasets of one query: those of its VoID files and IRIs, its endpoints, and the daemon's catalogue.
class VoidLoader final : Crawl::Listener {
 public:
  /// Takes the request's VoID files.
  explicit VoidLoader(Environment& environment);

  /// Gives no store while descriptions are on their way. Call it no more once it has given one.
  Result<std::shared_ptr<const planner::VoidStore>> advance();
  /// The IRIs at which no description was to be had.
  [[nodiscard]] std::vector<std::string> missed() const;

 private:
  /// An IRI of `--void`, or a further page that a `Link` header names.
  struct Address {
    std::string iri;
    std::deque<std::string> places;  ///< Those still to be tried.
    bool is_further_page = false;    ///< It need hold no VoID.
    bool is_open = false;
    bool is_read = false;
  };

  Result<bool> load_files();
  void try_next_place(std::uint32_t address);
  /// Takes the triples of one more document.
  rdf::TripleSink next_document();
  std::shared_ptr<const planner::VoidStore> make_store();

  void read(const DocumentView& document) override;
  void ended(const Lookup& lookup, bool failed) override;

  Environment& environment_;
  const protocol::QueryRequest& request_ = environment_.request;
  Crawl crawl_{environment_, *this};
  std::deque<protocol::LocalFile> files_;
  std::deque<Address> addresses_;
  std::map<std::string, bool, std::less<>> holds_void_;  ///< By the URL of each document that was read.
  planner::VoidReader reader_;
  protocol::CatalogUpdate update_;  ///< What was read, if the query `loads_catalog`.
  bool has_blank_file_ = false;     ///< One without VoID, as a failed export leaves.
};

}  // namespace wend::query
