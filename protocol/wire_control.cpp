// The replies to `list_queries` and `cancel_query`.

#include <boost/json/parse.hpp>

#include "protocol/json_mapping.hpp"
#include "protocol/wire.hpp"

namespace wend::protocol::wire {
namespace {

template <class T>
Result<T> member_of_reply(std::string_view line, std::string_view type, std::string_view name) {
  boost::json::error_code error;
  const boost::json::value json = boost::json::parse(line, error);
  std::string sent_type, code, message;
  T member{};
  const Fit misfit = read_members(json, Unknown::ignore, [&](const auto& visit) {
    visit("type", sent_type);
    visit("code", code);
    visit("message", message);
    visit(name, member);
  });
  if (code == "unknown_type") return failure("it is too old to list or cancel queries");
  if (sent_type == "error") return failure(message);
  if (misfit || sent_type != type) return failure(fmt::format("it sent no proper '{}' message", type));
  return member;
}

}  // namespace

std::string encode(const ListQueries& /*command*/) { return "{\"type\":\"list_queries\"}\n"; }

std::string encode(const CancelQuery& command) {
  return fmt::format("{{\"type\":\"cancel_query\",\"query_id\":{}}}\n", command.query_id);
}

std::string encode_query_list(const std::vector<QuerySummary>& queries) {
  std::string out = R"({"type":"queries")";
  append_member(out, "queries", queries);
  return out + "}\n";
}

std::string encode_cancel_result(std::uint64_t query_id, bool found) {
  return fmt::format("{{\"type\":\"cancel_result\",\"query_id\":{},\"found\":{}}}\n", query_id, found);
}

Result<std::vector<QuerySummary>> decode_query_list(std::string_view line) {
  return member_of_reply<std::vector<QuerySummary>>(line, "queries", "queries");
}

Result<bool> decode_cancel_result(std::string_view line) {
  return member_of_reply<bool>(line, "cancel_result", "found");
}

}  // namespace wend::protocol::wire
