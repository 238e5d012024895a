#include "cli/query/page_options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "cli/query/arguments.hpp"
#include "cli/spelling.hpp"

namespace wend::cli {
namespace {

constexpr std::string_view file_or = "FILE|";

/// The options that travel, writing into `arguments`. One that takes FILE|IRI takes only the IRI.
std::vector<Option> travelling_options(QueryArguments& arguments) {
  Options options;
  arguments.declare(options);
  std::vector<Option> travelling;
  for (Option& option : options.all()) {
    if (option.value_name.starts_with(file_or)) {
      option.value_name.erase(0, file_or.size());
      option.only([](std::string_view iri) { return on_the_web(without_brackets(std::string(iri))); },
                  "an http or https IRI");
    }
    const auto names = [&](std::string_view word) { return option.value_name.find(word) != std::string::npos; };
    if (option.local || option.heading == local_options_heading || names("FILE") || names("DIR")) continue;
    travelling.push_back(std::move(option));
  }
  return travelling;
}

Result<> read_option(const std::vector<Option>& options, const server::http::Field& given) {
  const auto option = std::ranges::find(options, given.name, &Option::name);
  if (option == options.end()) {
    std::vector<std::string> names;
    names.reserve(options.size());
    for (const Option& known : options) names.push_back(known.name);
    const std::string name = given.name.substr(0, 100);
    return failure(fmt::format("a query over HTTP has no option {}{}", printable(name), suggestion_for(name, names)));
  }
  if (option->value_name.empty() && given.value != "true") {
    return given.value == "false" ? Result<>() : failure(option->name + ": expected true or false");
  }
  return option->read(given.value).map_error([&](const Error& error) {
    return Error{fmt::format("{}: {}", option->name, printable(error.message))};
  });
}

class PageOptions final : public server::QueryOptions {
 public:
  [[nodiscard]] std::vector<server::OptionDescription> describe(const protocol::QueryRequest& defaults) const override {
    QueryArguments arguments{.request = defaults};
    std::vector<server::OptionDescription> descriptions;
    for (const Option& option : travelling_options(arguments)) {
      descriptions.push_back({option.name, option.heading, option.help, option.value_name, option.default_value,
                              option.choices, option.repeats, option.secret});
    }
    return descriptions;
  }

  [[nodiscard]] Result<protocol::QueryRequest> apply(const server::http::Fields& given,
                                                     protocol::QueryRequest request) const override {
    QueryArguments arguments{.request = std::move(request)};
    const std::vector<Option> options = travelling_options(arguments);
    for (const server::http::Field& field : given) {
      if (const auto read = read_option(options, field); !read) return failure(read.error());
    }
    for (const std::string& iri : arguments.voids) arguments.request.void_iris.push_back(without_brackets(iri));
    return std::move(arguments.request);
  }
};

}  // namespace

const server::QueryOptions& page_options() {
  static const PageOptions options;
  return options;
}

}  // namespace wend::cli
