#pragma once

#include <memory>
#include <optional>
#include <string>

#include "base/task.hpp"
#include "protocol/actors.hpp"
#include "rdf/triple_filter.hpp"

namespace wend::actors {

/// What reading a document needs to know of its job.
struct ParseOptions {
  protocol::JobId job = 0;
  std::shared_ptr<const web::Policy> policy;
  rdf::TripleFilter filter;
  rdf::RemoteContexts contexts;
  bool seeks_near_misses = false;
  std::shared_ptr<const memory::Account> memory;  ///< For all documents of the job.
};

/// Reads one document after another, each in slices of time.
class Parsing {
 public:
  explicit Parsing(caf::actor_clock& clock) : task_([&clock] { return clock.now(); }) {}

  void begin(std::shared_ptr<const ParseOptions> options, web::Response response, std::string url);
  /// Works for one slice. At the end it adds the document to the batch, or sets the batch's shortage, and returns true.
  bool advance(protocol::DocumentBatch& batch);
  /// Of a document that is not read to its end yet.
  [[nodiscard]] const ParseOptions& options() const { return *options_; }

 private:
  std::shared_ptr<const ParseOptions> options_;
  std::uint32_t id_ = 0;
  web::Response response_;
  std::string url_;
  protocol::Document document_;
  Task task_;  // Last, so that it unwinds while all else still lives.
};

/// Takes a document that has begun to its end, within its query's share of the cores, and sends the owner the batch.
protocol::DocumentReader spawn_document_reader(caf::actor_system& system, std::unique_ptr<Parsing> parsing,
                                               protocol::FetchClient owner);

}  // namespace wend::actors
