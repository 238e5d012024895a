// What a client sends.

#include <boost/json/parse.hpp>

#include "base/encoding.hpp"
#include "protocol/json_mapping.hpp"
#include "protocol/wire.hpp"

namespace wend::protocol::wire {
namespace {

/// The options of a `submit` are the fields of a request, all on one level, but for the query's text.
template <class Request, class Visit>
void for_each_option(Request& request, const Visit& visit) {
  for_each_leaf(request, [&](std::string_view name, auto& field) {
    if (name != "text") visit(name, field);
  });
}

/// Takes the fields of one command, and keeps the first that is missing or does not fit.
class CommandFields {
 public:
  explicit CommandFields(const boost::json::object& message) : message_(message) {}

  template <class T>
  void optional(std::string_view name, T& field) {
    const boost::json::value* value = message_.if_contains(name);
    if (misfit_ || value == nullptr) return;
    if (const Fit misfit = read_json(*value, field, Unknown::refuse)) misfit_ = misfit->within(name);
  }

  template <class T>
  void required(std::string_view name, T& field) {
    if (!misfit_ && !message_.contains(name)) misfit_ = Misfit{std::string(name), "is missing"};
    optional(name, field);
  }

  [[nodiscard]] Command unless_misfit(Command command) const {
    if (misfit_) return Fault{ErrorCode::bad_field, misfit_->describe()};
    return command;
  }

 private:
  const boost::json::object& message_;
  Fit misfit_;
};

Command decode_submit(const boost::json::object& message, const QueryRequest& defaults) {
  CommandFields fields(message);
  Submit submit{.request = defaults};
  QueryRequest& request = *submit.request;
  fields.required("id", submit.id);
  fields.required("query", request.text);
  fields.optional("credit", submit.credit);
  std::string version = "1.1";
  fields.optional("rdf_version", version);
  const std::optional<RdfVersion> named = rdf_version_named(version);
  if (!named) return Fault{ErrorCode::bad_field, R"('rdf_version' must be "1.1" or "1.2")"};
  submit.rdf_version = *named;
  if (const boost::json::value* options = message.if_contains("options")) {
    const Fit misfit =
        read_members(*options, Unknown::refuse, [&](const auto& visit) { for_each_option(request, visit); });
    if (misfit) submit.request = failure(misfit->within("options").describe());
  }
  return fields.unless_misfit(std::move(submit));
}

}  // namespace

Command decode_command(std::string_view line, const QueryRequest& defaults) {
  boost::json::error_code error;
  const boost::json::value json = boost::json::parse(without_bom(line), error);
  if (error) return Fault{ErrorCode::malformed, "the line is not JSON: " + error.message()};
  const boost::json::value* type = json.is_object() ? json.get_object().if_contains("type") : nullptr;
  if (type == nullptr) return Fault{ErrorCode::malformed, "a message is an object with a 'type'"};

  CommandFields fields(json.get_object());
  if (*type == "submit") return decode_submit(json.get_object(), defaults);
  if (*type == "hello") {
    Hello hello;
    fields.required("version", hello.version);
    fields.optional("token", hello.token);
    return fields.unless_misfit(hello);
  }
  if (*type == "credit") {
    Credit credit;
    fields.required("id", credit.id);
    fields.required("rows", credit.rows);
    return fields.unless_misfit(credit);
  }
  if (*type == "cancel") {
    Cancel cancel;
    fields.required("id", cancel.id);
    return fields.unless_misfit(cancel);
  }
  if (*type == "list_queries") return ListQueries{};
  if (*type == "cancel_query") {
    CancelQuery cancel;
    fields.required("query_id", cancel.query_id);
    return fields.unless_misfit(cancel);
  }
  return Fault{ErrorCode::unknown_type,
               "'type' must be one of hello, submit, credit, cancel, list_queries, cancel_query"};
}

std::string encode_submit(std::uint64_t id, const QueryRequest& request, std::uint64_t credit) {
  std::string out = fmt::format(R"({{"type":"submit","id":{},"credit":{},"rdf_version":"1.2")", id, credit);
  append_member(out, "query", request.text);
  out += R"(,"options":{)";
  for_each_option(request, [&](std::string_view name, const auto& field) { append_member(out, name, field); });
  return out + "}}\n";
}

std::string encode(const Credit& credit) {
  return fmt::format("{{\"type\":\"credit\",\"id\":{},\"rows\":{}}}\n", credit.id, credit.rows);
}

std::string encode(const Cancel& cancel) { return fmt::format("{{\"type\":\"cancel\",\"id\":{}}}\n", cancel.id); }

}  // namespace wend::protocol::wire
