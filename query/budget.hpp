#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "base/memory.hpp"
#include "protocol/causes.hpp"
#include "protocol/options.hpp"

namespace wend::query {

/// What one query may still spend. Every request that it causes is charged here before it is sent, and the bytes that
/// it holds and the time that it takes are checked here.
class Budget {
 public:
  /// Redirects and JSON-LD contexts do not count as documents. To bound them too, a query may send
  /// `requests_per_document * max_documents + spare_requests` requests in all. At DBpedia a document takes four.
  static constexpr std::uint64_t requests_per_document = 5;
  static constexpr std::uint64_t spare_requests = 8;

  enum class Charge : std::uint8_t {
    document,   ///< A document, or one answer of an endpoint.
    auxiliary,  ///< A JSON-LD context.
  };

  /// A budget that has run out.
  struct Overrun {
    protocol::Cause cause;
    std::string message;
  };

  explicit Budget(const protocol::Budgets& limits) : limits_(limits), memory_(limits.max_memory) {}

  /// Charges one request. False if there is no room for it, which is then remembered.
  bool try_charge(Charge charge);
  /// What was charged as a document has turned out to be a redirect. It stays charged as a request.
  void refund_document();
  /// What was charged as a document was never sent, as robots.txt forbids it.
  void refund_request();

  /// Whether a request was refused, and nothing was refunded since.
  [[nodiscard]] bool has_refused() const { return refused_; }
  [[nodiscard]] Overrun document_overrun() const;
  [[nodiscard]] std::optional<Overrun> check_time(double seconds) const;
  [[nodiscard]] Overrun memory_overrun() const;
  /// The account that is charged for all that is allocated while the query is at work.
  [[nodiscard]] const memory::Account& memory() const { return memory_; }

 private:
  protocol::Budgets limits_;
  memory::Account memory_;
  std::uint64_t documents_ = 0, requests_ = 0;
  bool refused_ = false;
};

}  // namespace wend::query
