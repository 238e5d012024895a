#include "actors/document_reader.hpp"

#include <utility>

#include "actors/scheduler.hpp"
#include "actors/spawn.hpp"
#include "query/fetching/parse_response.hpp"

namespace wend::actors {
namespace {

class ReadingAside {
 public:
  ReadingAside(protocol::DocumentReader::pointer self, std::unique_ptr<Parsing> parsing, protocol::FetchClient owner)
      : self_(self), parsing_(std::move(parsing)), owner_(std::move(owner)) {
    self_->send(self_, protocol::Wake{.for_work = true});
  }

  protocol::DocumentReader::behavior_type behavior() {
    return {[this](protocol::Wake again) {
      protocol::DocumentBatch batch{parsing_->options().job};
      charge_turn(CpuShare::of(*parsing_->options().policy));
      if (!parsing_->advance(batch)) return self_->send(self_, again);
      self_->send(owner_, std::move(batch));
      self_->quit();
    }};
  }

 private:
  protocol::DocumentReader::pointer self_;
  std::unique_ptr<Parsing> parsing_;
  protocol::FetchClient owner_;
};

}  // namespace

void Parsing::begin(std::shared_ptr<const ParseOptions> options, web::Response response, std::string url) {
  options_ = std::move(options);
  id_ = response.id;
  response_ = std::move(response);
  url_ = std::move(url);
  task_.assign([this] {
    document_ = query::parse_response(std::move(response_), url_, options_->filter, options_->policy->max_document_size,
                                      options_->contexts, options_->seeks_near_misses);
  });
}

bool Parsing::advance(protocol::DocumentBatch& batch) {
  try {
    if (task_.resume(*options_->memory)) {
      batch.documents.push_back(std::move(document_));
    } else {
      batch.shortage = options_->memory->shortage();
      if (batch.shortage == memory::Shortage::none) return false;
      task_.abandon();
    }
  } catch (const std::bad_alloc& error) {
    batch.shortage = memory::shortage_of(error);
  } catch (const std::exception& error) {
    batch.documents.push_back({{id_, web::Outcome::failed, std::string("it could not be read: ") + error.what()}});
  }
  options_.reset();
  return true;
}

protocol::DocumentReader spawn_document_reader(caf::actor_system& system, std::unique_ptr<Parsing> parsing,
                                               protocol::FetchClient owner) {
  return spawn_with<protocol::DocumentReader, ReadingAside>(system, std::move(parsing), std::move(owner));
}

}  // namespace wend::actors
