#pragma once

#include <boost/describe/enum.hpp>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "base/result.hpp"
#include "protocol/answer.hpp"
#include "protocol/options.hpp"
#include "protocol/query_summary.hpp"
#include "protocol/rdf_version.hpp"

/// The messaging protocol of docs/protocol.md: JSON objects, one a line. Encoded messages come with their line end.
namespace wend::protocol::wire {

inline constexpr std::uint64_t protocol_version = 1;
inline constexpr std::uint64_t unlimited_credit = UINT64_MAX;

enum class ErrorCode : std::uint8_t {
  // The connection stays open after these.
  unknown_type,
  bad_field,
  duplicate_id,
  // It is closed after these.
  malformed,
  hello_expected,
  unsupported_version,
  unauthorized,
  too_large,
  timeout,
  too_many_clients,
  shutting_down,
};
BOOST_DESCRIBE_ENUM(ErrorCode, unknown_type, bad_field, duplicate_id, malformed, hello_expected, unsupported_version,
                    unauthorized, too_large, timeout, too_many_clients, shutting_down)

/// The daemon's `error` message: something is wrong that is no query's own fault.
struct Fault {
  ErrorCode code = ErrorCode::malformed;
  std::string message;

  [[nodiscard]] bool fatal() const { return code >= ErrorCode::malformed; }
};

struct Hello {
  std::uint64_t version = 0;
  std::string token;
};

struct Submit {
  std::uint64_t id = 0;
  std::uint64_t credit = unlimited_credit;
  RdfVersion rdf_version = RdfVersion::rdf_1_1;
  Result<QueryRequest> request;  ///< A bad option ends its query as a bad query does, and not the connection.
};

struct Credit {
  std::uint64_t id = 0;
  std::uint64_t rows = 0;
};

struct Cancel {
  std::uint64_t id = 0;
};

struct ListQueries {};

/// Cancels a query of any connection, by the daemon's name for it.
struct CancelQuery {
  std::uint64_t query_id = 0;
};

using Command = std::variant<Fault, Hello, Submit, Credit, Cancel, ListQueries, CancelQuery>;

/// A submitted query starts from `defaults`, and takes what its options name.
Command decode_command(std::string_view line, const QueryRequest& defaults);

std::string encode_submit(std::uint64_t id, const QueryRequest& request, std::uint64_t credit);
std::string encode(const Credit& credit);
std::string encode(const Cancel& cancel);
std::string encode(const ListQueries& command);
std::string encode(const CancelQuery& command);

std::string encode_welcome(std::uint64_t max_message_size);
std::string encode(const Fault& fault);
/// `id` is the client's name for the query, and `log_id` the daemon's.
std::string encode(const Event& event, std::uint64_t id, std::uint64_t log_id);

std::string encode_query_list(const std::vector<QuerySummary>& queries);
std::string encode_cancel_result(std::uint64_t query_id, bool found);
/// An `error` is a failure with its text.
Result<std::vector<QuerySummary>> decode_query_list(std::string_view line);
Result<bool> decode_cancel_result(std::string_view line);

/// Encodes the events of one query in terms that its client understands. If that changes a term, it warns once.
class EventEncoder {
 public:
  explicit EventEncoder(RdfVersion version) : version_(version) {}
  std::string encode(const Event& event, std::uint64_t id, std::uint64_t log_id);

 private:
  RdfVersion version_;
  bool has_warned_ = false;
};

struct AddressedEvent {
  std::uint64_t id = 0;
  Event event;
};

/// Empty for a type of message that only a newer daemon knows. An `error` is a failure with its text.
Result<std::optional<AddressedEvent>> decode_event(std::string_view line);

}  // namespace wend::protocol::wire
