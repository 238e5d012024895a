// What the daemon sends.

#include <array>
#include <boost/json/parse.hpp>
#include <utility>

#include "protocol/json_mapping.hpp"
#include "protocol/wire.hpp"
#include "rdf/triple_term.hpp"
#include "sparql/results/json_text.hpp"

namespace wend::protocol::wire {
namespace {

/// In the order of `Event`.
constexpr std::array<std::string_view, std::variant_size_v<Event>> event_types = {
    "started", "rows", "warning", "progress", "finished", "trace", "saved"};

/// Each level of a triple term takes two, and a CONSTRUCT template may add as many levels as its values have.
constexpr std::size_t max_event_depth = 32 + 4 * rdf::max_triple_term_depth;

void append_term(std::string& out, rdf::TermView term) {
  if (!term.bound()) {
    out += "null";
    return;
  }
  sparql::results::append_json_term(out, term, {",", ":"},
                                    [](std::string& json, std::string_view text) { append_json(json, text); });
}

void append_fields(std::string& out, const Rows& rows) {
  append_member(out, "guessed", rows.guessed);
  out += R"(,"rows":[)";
  rdf::PackedTerms::Reader terms(rows.terms);
  for (std::uint32_t row = 0; row < rows.count; ++row) {
    out += row == 0 ? "[" : ",[";
    for (std::uint32_t column = 0; column < rows.terms.size / rows.count; ++column) {
      if (column > 0) out += ',';
      append_term(out, terms.next());
    }
    out += ']';
  }
  out += ']';
}

template <Described T>
void append_fields(std::string& out, const T& event) {
  for_each_field(event, [&](std::string_view name, const auto& field) { append_member(out, name, field); });
}

std::string_view string_at(const boost::json::object& object, std::string_view name) {
  const boost::json::value* value = object.if_contains(name);
  return value != nullptr && value->is_string() ? std::string_view(value->get_string()) : std::string_view();
}

rdf::Term term_from(const boost::json::value& json) {
  if (!json.is_object()) return {};
  const boost::json::object& term = json.get_object();
  const std::string_view type = string_at(term, "type");
  const std::string_view value = string_at(term, "value");
  if (type == "uri") return rdf::Term::iri(value);
  if (type == "bnode") return rdf::Term::blank(value);
  if (type == "triple") {
    const auto part = [&json](std::string_view name) {
      boost::json::error_code absent;
      const boost::json::value* found = json.find_pointer(std::string("/value/").append(name), absent);
      return found != nullptr ? term_from(*found) : rdf::Term{};
    };
    return rdf::triple_term(part("subject").view(), part("predicate").view(), part("object").view());
  }
  const std::string_view language = string_at(term, "xml:lang");
  return language.empty() ? rdf::Term::literal(value, string_at(term, "datatype"))
                          : rdf::Term::tagged(value, language, string_at(term, "its:dir"));
}

Fit read_fields(const boost::json::value& json, Rows& rows) {
  const boost::json::value* list = json.get_object().if_contains("rows");
  if (list == nullptr || !list->is_array()) return Misfit{"rows", "must be a list"};
  for (const boost::json::value& row : list->get_array()) {
    if (!row.is_array()) return Misfit{"rows", "must hold lists"};
    for (const boost::json::value& term : row.get_array()) rows.terms.push_back(term_from(term).view());
    ++rows.count;
  }
  return read_members(json, Unknown::ignore, [&](const auto& visit) { visit("guessed", rows.guessed); });
}

template <Described T>
Fit read_fields(const boost::json::value& json, T& event) {
  return read_json(json, event, Unknown::ignore);
}

}  // namespace

std::string encode_welcome(std::uint64_t max_message_size) {
  return fmt::format("{{\"type\":\"welcome\",\"version\":{},\"server\":\"wend {}\",\"max_message_size\":{}}}\n",
                     protocol_version, WEND_VERSION, max_message_size);
}

std::string encode(const Fault& fault) {
  std::string out = R"({"type":"error")";
  append_member(out, "code", fault.code);
  append_member(out, "message", fault.message);
  return out + "}\n";
}

std::string encode(const Event& event, std::uint64_t id, std::uint64_t log_id) {
  std::string out = fmt::format(R"({{"type":"{}","id":{})", event_types[event.index()], id);
  const auto* finished = std::get_if<Finished>(&event);
  if (finished != nullptr || std::holds_alternative<Started>(event)) append_member(out, "query_id", log_id);
  if (finished != nullptr) append_member(out, "complete", finished->stats.complete);
  std::visit([&](const auto& fields) { append_fields(out, fields); }, event);
  return out + "}\n";
}

std::string EventEncoder::encode(const Event& event, std::uint64_t id, std::uint64_t log_id) {
  const auto* rows = std::get_if<Rows>(&event);
  std::optional<Rows> changed = rows != nullptr && version_ == RdfVersion::rdf_1_1 ? in_rdf_1_1(*rows) : std::nullopt;
  if (!changed) return wire::encode(event, id, log_id);
  const Warning warning{"",
                        "triple terms are sent as strings, and base directions are left out, since the client did not "
                        "ask for rdf_version 1.2"};
  return (std::exchange(has_warned_, true) ? "" : wire::encode(warning, id, log_id)) +
         wire::encode(std::move(*changed), id, log_id);
}

Result<std::optional<AddressedEvent>> decode_event(std::string_view line) {
  boost::json::error_code error;
  const boost::json::value json = boost::json::parse(line, error, {}, {.max_depth = max_event_depth});
  if (!json.is_object()) return failure("it sent a line that is no JSON object");
  const std::string_view type = string_at(json.get_object(), "type");
  if (type == "error") return failure(std::string(string_at(json.get_object(), "message")));

  const auto index = static_cast<std::size_t>(std::ranges::find(event_types, type) - event_types.begin());
  if (index == event_types.size()) return std::nullopt;
  AddressedEvent decoded;
  Fit misfit = read_members(json, Unknown::ignore, [&](const auto& visit) { visit("id", decoded.id); });
  if (!misfit) {
    misfit = boost::mp11::mp_with_index<event_types.size()>(
        index, [&](auto i) { return read_fields(json, decoded.event.emplace<i>()); });
  }
  if (misfit) return failure(fmt::format("in its '{}' message, {}", type, misfit->describe()));
  return decoded;
}

}  // namespace wend::protocol::wire
