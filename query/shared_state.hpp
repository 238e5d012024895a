#pragma once

#include <memory>

namespace wend::query {

class Catalog;
class FactStore;

/// What the queries of one process share. Each part may be used from any thread, and may be missing.
struct SharedState {
  std::shared_ptr<Catalog> catalog;
  std::shared_ptr<FactStore> facts;
};

}  // namespace wend::query
