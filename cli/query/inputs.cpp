// Reads the files that the arguments of a query name.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <sstream>

#include "base/ascii.hpp"
#include "base/text.hpp"
#include "cli/files.hpp"
#include "cli/login/login_file.hpp"
#include "cli/query/arguments.hpp"

namespace wend::cli {
namespace {

Result<> read_credentials(const std::string& path, std::vector<web::Credential>& credentials) {
  const auto text = read_settings_file(path);
  if (!text) return failure(text.error());
  std::istringstream lines(*text);
  int number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    line = std::string(ascii::trim(line));
    if (line.empty() || line.starts_with('#')) continue;
    auto credential = parse_credential(line);
    if (!credential) return failure(fmt::format("{}: line {}: {}", path, number, credential.error().message));
    credentials.push_back(std::move(*credential));
  }
  return {};
}

}  // namespace

Result<> QueryArguments::read_query() {
  if (query_text && !query_file.empty())
    return failure(
        fmt::format("give the query with -e or as a file, not both: \"{}\" belongs to no option", query_file));
  if (!query_text && query_file.empty() && ::isatty(STDIN_FILENO) == 1) {
    return failure("no query: name a FILE, or give it with -e");
  }
  if (query_file.empty()) query_file = "-";
  if (!query_text && query_file == "-" &&
      std::ranges::count(data_files, "-") + std::ranges::count(dataset_files, "-") > 0) {
    return failure("standard input cannot hold both the query and the data; give the query with -e");
  }
  auto text = query_text ? decode_text(*query_text) : read_text_file(query_file);
  if (!text && !query_text && query_file.find('{') != std::string::npos) {
    return failure("FILE names the file that holds a query; give the query itself with -e");
  }
  return text.map([&](std::string& query) { request.text = std::move(query); });
}

Result<> QueryArguments::ask_for_reports() {
  using protocol::SaveFormat;
  if (analyze) request.explain = false;
  shows_trace = request.trace;
  request.trace = request.trace || !trace_file.empty();
  if (save_file.empty()) {
    return request.save_format == SaveFormat::none ? Result<>() : failure("--save-format needs --save FILE");
  }
  if (request.explain) return failure("explain reads no data to --save, unless it has --analyze");
  if (request.save_format != SaveFormat::none) return {};
  const std::string name = ascii::to_lower(save_file);
  if (name.ends_with(".nq") || name.ends_with(".trig")) {
    request.save_format = name.ends_with(".nq") ? SaveFormat::nquads : SaveFormat::trig;
    return {};
  }
  return failure("--save: name a file that ends in .nq or .trig, or give --save-format");
}

Result<> QueryArguments::read_files() {
  const std::uint64_t max_size = std::max(protocol::Budgets{}.max_memory, request.budgets.max_memory);
  Result<> outcome;
  const auto load = [&](std::vector<protocol::LocalFile>& files, const std::string& path, const std::string& graph) {
    if (!outcome) return;
    if (on_the_web(path)) {
      outcome = failure(fmt::format("{} is no local file; a document on the web goes with --seed", path));
      return;
    }
    outcome = read_file(path, max_size).map([&](std::string&& bytes) {
      files.push_back({.name = path == "-" ? "standard input" : path,
                       .base = request.base.empty() ? base_of_file(path) : request.base,
                       .graph = graph,
                       .bytes = std::move(bytes)});
    });
  };
  for (const std::string& path : dataset_files) load(request.data, path, "");
  for (protocol::LocalFile& file : request.data) file.keeps_graphs = true;
  for (const std::string& path : data_files) load(request.data, path, "");
  for (const auto& [graph, path] : named_files) load(request.data, path, graph);
  for (const std::string& source : voids) {
    if (const std::string iri = without_brackets(source); on_the_web(iri)) {
      request.void_iris.push_back(iri);
    } else {
      load(request.void_files, source, "");
    }
  }
  for (const std::string& path : header_files) {
    if (outcome) outcome = read_credentials(path, request.policy.credentials);
  }
  const auto add_logins = [&](std::vector<web::Login>&& logins) {
    std::ranges::move(logins, std::back_inserter(request.policy.logins));
  };
  for (const std::string& path : login_files) {
    if (outcome) outcome = read_login_file(path).map(add_logins);
  }
  if (request.base.empty()) request.base = base_of_file(query_file);
  return outcome;
}

}  // namespace wend::cli
