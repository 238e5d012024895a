#include "server/sparql_request.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/json/parse.hpp>

#include "base/ascii.hpp"
#include "base/encoding.hpp"
#include "base/text.hpp"
#include "protocol/json_mapping.hpp"
#include "server/negotiation.hpp"
#include "web/form.hpp"

namespace wend::server {
namespace {

using Refusal = tl::unexpected<http::Response>;

constexpr std::size_t max_parameters = 100'000;
constexpr std::string_view no_updates = "wend only reads: it has no update operation";

/// A parameter that may be repeated has a name in the singular.
constexpr std::array<std::pair<std::string_view, std::string_view>, 6> list_parameters = {{
    {"default_graph_uri", "default_graphs"},
    {"named_graph_uri", "named_graphs"},
    {"seed", "seeds"},
    {"void", "void_iris"},
    {"endpoint", "endpoints"},
    {"only_host", "only_hosts"},
}};

Refusal refused(http::Status status, std::string_view why) { return Refusal(http::Response::text(status, why)); }

/// Sets the option that a parameter names. Any other is ignored, since SPARQL clients add parameters of their own.
protocol::Fit apply_parameter(const http::Field& parameter, protocol::QueryRequest& query) {
  std::string option = parameter.name;
  std::ranges::replace(option, '-', '_');
  for (const auto& [singular, plural] : list_parameters) {
    if (option == singular) option = plural;
  }

  protocol::Fit misfit;
  protocol::for_each_leaf(query, [&]<class Field>(std::string_view name, Field& field) {
    if (name != option || name == "text") return;
    if constexpr (std::is_same_v<Field, std::vector<std::string>>) {
      field.push_back(parameter.value);
    } else if constexpr (std::is_same_v<Field, std::string>) {
      field = parameter.value;
    } else {
      // JSON wants a digit before the point, and people do not.
      boost::json::error_code error;
      boost::json::value value =
          boost::json::parse((parameter.value.starts_with('.') ? "0" : "") + parameter.value, error);
      if (error) value = parameter.value;
      misfit = protocol::read_json(value, field, protocol::Unknown::refuse);
    }
  });
  return misfit ? misfit->within(parameter.name) : misfit;
}

/// The parameters of the URL and of the body. A query that is the body becomes one of them.
tl::expected<http::Fields, http::Response> parameters_of(const http::Request& request) {
  http::Fields parameters = web::decode_form(request.query);
  if (request.method != "POST") return parameters;

  const std::string type = web::media_type_of(request.field("content-type"));
  if (const std::string coding = ascii::to_lower(request.field("content-encoding"));
      !coding.empty() && coding != "identity") {
    return Refusal(http::Response::text(http::Status::unsupported_media_type, "a body must not be compressed",
                                        {{"Accept-Encoding", "identity"}}));
  }
  if (type == "application/sparql-query") {
    parameters.push_back({"query", request.body});
  } else if (type == "application/x-www-form-urlencoded") {
    if (static_cast<std::size_t>(std::ranges::count(request.body, '&')) >= max_parameters) {
      return refused(http::Status::content_too_large, fmt::format("a form may have {} parameters", max_parameters));
    }
    std::ranges::move(web::decode_form(request.body), std::back_inserter(parameters));
  } else {
    return refused(http::Status::unsupported_media_type,
                   type == "application/sparql-update"
                       ? no_updates
                       : "POST a query as application/sparql-query or application/x-www-form-urlencoded");
  }
  return parameters;
}

/// A charset counts only if the bytes are not Unicode: some clients declare Latin-1 whatever they send.
Result<std::string> decode_query(std::string_view bytes, const http::Request& request) {
  Result<std::string> text = decode_text(bytes);
  const std::string charset =
      ascii::to_lower(web::parameter_of(request.field("content-type"), "charset").value_or("utf-8"));
  return text || charset == "utf-8" ? text : to_utf8(bytes, charset);
}

}  // namespace

tl::expected<QueryOperation, http::Response> read_query_operation(const http::Request& request, std::string base,
                                                                  const protocol::QueryRequest& defaults,
                                                                  const QueryOptions& options) {
  auto parameters = parameters_of(request);
  if (!parameters) return Refusal(std::move(parameters.error()));

  QueryOperation operation{
      .query = defaults,
      .accept = request.field("accept"),
      .reads_trailers = ascii::to_lower(request.field("te")).find("trailers") != std::string::npos};
  operation.query.base = std::move(base);
  int queries = 0;
  http::Fields command_line;
  for (http::Field& parameter : *parameters) {
    if (parameter.name == "update") return refused(http::Status::bad_request, no_updates);
    if (parameter.value.empty()) continue;  // A form sends its blank fields too.
    if (parameter.name == "query") {
      ++queries;
      operation.query.text = std::move(parameter.value);
    } else if (parameter.name == "format") {
      operation.formats.push_back(std::move(parameter.value));
    } else if (parameter.name == "spreadsheet") {
      operation.spreadsheet = parameter.value == "true";
      if (!operation.spreadsheet && parameter.value != "false") {
        return refused(http::Status::bad_request, "the parameter 'spreadsheet' must be true or false");
      }
    } else if (parameter.name == "require-complete" || parameter.name == "require_complete") {
      const std::string value = ascii::to_lower(parameter.value);  // Python writes "True".
      if (value != "true" && value != "false") {
        return refused(http::Status::bad_request, "the parameter 'require-complete' must be true or false");
      }
      operation.require_complete = value == "true";
    } else if (parameter.name.starts_with("--")) {
      command_line.push_back(std::move(parameter));
    } else if (const protocol::Fit misfit = apply_parameter(parameter, operation.query)) {
      return refused(http::Status::bad_request, "the parameter " + misfit->describe());
    }
  }
  if (!command_line.empty()) {
    auto applied = options.apply(command_line, std::move(operation.query));
    if (!applied) return refused(http::Status::bad_request, applied.error().message);
    operation.query = std::move(*applied);
  }
  if (queries != 1) return refused(http::Status::bad_request, "send exactly one query, as the parameter 'query'");
  Result<std::string> text = decode_query(operation.query.text, request);
  if (!text) return refused(http::Status::bad_request, text.error().describe());
  operation.query.text = std::move(*text);
  // A result format has no room for a plan, and would pass its lack of rows off as the answer.
  if (operation.query.explain) operation.formats = {std::string(events_media_type)};
  return operation;
}

}  // namespace wend::server
