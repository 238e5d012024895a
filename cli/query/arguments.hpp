#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/options.hpp"
#include "cli/query/values.hpp"
#include "protocol/engine_settings.hpp"
#include "protocol/options.hpp"
#include "sparql/result_writer.hpp"

namespace wend::cli {

/// The command line of `wend query` and `wend explain`.
struct QueryArguments {
  protocol::QueryRequest request;  ///< Without what has yet to be read from files.
  web::Settings web;

  std::string query_file;
  std::optional<std::string> query_text;
  std::vector<std::string> data_files, dataset_files, voids, header_files, login_files;
  std::vector<NamedFile> named_files;
  std::optional<sparql::Format> format;
  bool spreadsheet = false;
  std::string stats_file;
  bool quiet = false;
  bool report = false;
  bool analyze = false;
  bool shows_trace = false;  ///< On standard error.
  std::string trace_file, save_file;

  std::string daemon;  ///< HOST:PORT; empty to answer in this process.
  std::string token_file;
  bool tls = false;
  std::string tls_ca_file;

  void declare(Options& options);
  /// Just the budgets, and how the web is treated.
  void declare_fetching(Options& options);

  // inputs.cpp
  /// Puts the text of the query into `request`.
  Result<> read_query();
  /// Makes `request` ask for what `--analyze`, `--trace-file` and `--save` need.
  Result<> ask_for_reports();
  /// Puts the data, the VoID descriptions and the credentials into `request`.
  Result<> read_files();
};

/// The heading of the options that set up the engine of this process, and so cannot travel to a daemon.
inline constexpr std::string_view local_options_heading = "The web, in this process only";

/// Adds `--distrust`.
void declare_trust(Options& options, planner::Trust& trust);

/// Settings for an engine that runs just this request, and narrows none of its options.
protocol::EngineSettings engine_settings_for(const protocol::QueryRequest& request, web::Settings web = {});

}  // namespace wend::cli
