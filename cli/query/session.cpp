#include "cli/query/session.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "cli/console.hpp"
#include "cli/files.hpp"
#include "cli/quantities.hpp"
#include "cli/query/remote_engine.hpp"
#include "cli/query/reports.hpp"
#include "cli/query/whole_run.hpp"
#include "protocol/json.hpp"

namespace wend::cli {
namespace {

using protocol::Ending;

/// How often a quiet query looks whether its table is due, and whether its reader is still there.
constexpr std::chrono::milliseconds heartbeat{100};

protocol::Finished refusal(Ending ending, const Error& error) {
  return protocol::Finished::refusal(ending, error.describe());
}

}  // namespace

ExitStatus Session::run(const Options& options) {
  if (const auto writable = arguments_.stats_file.empty() ? Result<>() : check_writable(arguments_.stats_file);
      !writable) {
    return complain(ExitStatus::bad_usage, writable.error().message);
  }
  const protocol::Finished finished = answer(options);
  conclude(finished);
  ExitStatus status = output_error_ ? status_of_output(output_error_) : status_of(finished.ending);
  const bool has_answer = status == ExitStatus::success || status == ExitStatus::cut_short;
  if (const auto closed = recorder_.close(has_answer); !closed)
    status = complain(ExitStatus::failed, closed.error().message);
  if (arguments_.stats_file.empty()) return status;
  const auto written = write_file(arguments_.stats_file, protocol::to_json(finished.stats) + '\n');
  return written ? status : complain(ExitStatus::failed, written.error().message);
}

void Session::conclude(const protocol::Finished& finished) {
  messages_.clear_progress();
  if (printer_) {
    printer_->end(finished);
    output_error_ = printer_->error();
    if (const std::uint64_t cells = printer_->formula_cells(); cells > 0) {
      messages_.advise(
          fmt::format("warning: a spreadsheet may run {} of this answer as a formula; --spreadsheet writes a safe form",
                      show_count(cells, "cell")));
    }
  }
  if (analyzed_plan_) {
    const bool json = arguments_.format == sparql::Format::json;
    output_error_ = write_all(STDOUT_FILENO, json ? protocol::to_json(*analyzed_plan_, &finished.stats) + '\n'
                                                  : plan_report(*analyzed_plan_) + analysis_report(finished.stats));
  }
  if (output_error_) return;
  if (arguments_.analyze && !explaining_) print_error(analysis_report(finished.stats));
  for (const std::string& line : diagnosis_lines(finished.stats.diagnosis, form_)) messages_.advise(line);
  messages_.conclude(finished, arguments_.report);
}

protocol::Finished Session::answer(const Options& options) {
  using sparql::Format;
  if (const auto format = arguments_.format;
      explaining_ && format && format != Format::json && format != Format::table) {
    return refusal(Ending::bad_query, {"a plan is written as table or json"});
  }
  if (arguments_.web.offline && (arguments_.web.cache_folder.empty() || !arguments_.daemon.empty())) {
    return refusal(Ending::bad_query, {"--offline answers from --cache DIR, and cannot go with --connect"});
  }
  if (const auto asked = arguments_.ask_for_reports(); !asked) return refusal(Ending::bad_query, asked.error());
  if (const auto read = arguments_.read_query(); !read) return refusal(Ending::bad_query, read.error());
  if (const auto read = arguments_.read_files(); !read) return refusal(Ending::failed, read.error());
  if (const auto opened = recorder_.open(); !opened) return refusal(Ending::bad_query, opened.error());
  warn_of_arguments(options);
  stop_.emplace();
  auto engine = arguments_.daemon.empty() ? start_engine(options) : connect(options);
  if (!engine) return refusal(Ending::failed, engine.error());
  engine_ = std::move(*engine);
  events_.emplace(*engine_, std::move(arguments_.request), *stop_);
  return follow();
}

void Session::warn_of_arguments(const Options& options) {
  const auto no_effect = [&](std::string_view name, std::string_view when) {
    if (options.given(name)) messages_.warn({.message = fmt::format("{} has no effect {}", name, when)});
  };
  if (arguments_.request.pruning.mode != heuristics::Mode::adaptive) {
    for (const char* name : {"--recall", "--guess"}) no_effect(name, "without --mode adaptive");
  }
  for (const Option& option : options.all()) {
    if (!arguments_.daemon.empty() && option.heading == local_options_heading) {
      no_effect(option.name, "with --connect: the daemon has its own");
    }
  }
  for (const protocol::LocalFile& file : arguments_.request.data) {
    if (file.bytes.empty()) messages_.warn({.url = file.name, .message = "the file is empty"});
  }
}

Result<std::unique_ptr<actors::Engine>> Session::start_engine(const Options& options) {
  web::Settings& web = arguments_.web;
  if (!options.given("--max-connections")) {
    web.max_connections = std::max(web.max_connections, arguments_.request.policy.per_host);
  }
  return actors::Engine::start(engine_settings_for(arguments_.request, web),
                               {.notice = [this](std::string text) { messages_.warn({.message = std::move(text)}); }});
}

Result<std::unique_ptr<actors::Engine>> Session::connect(const Options& options) {
  // What the user did not narrow is left to the daemon.
  protocol::QueryRequest& request = arguments_.request;
  const auto unless_given = [&]<class Limit>(std::string_view name, Limit& limit) {
    if (!options.given(name)) limit = std::numeric_limits<Limit>::max();
  };
  unless_given("--per-host", request.policy.per_host);
  unless_given("--max-document-size", request.policy.max_document_size);
  unless_given("--max-documents", request.budgets.max_documents);
  unless_given("--max-memory", request.budgets.max_memory);
  unless_given("--timeout", request.budgets.timeout);
  return read_token(arguments_.token_file).and_then([this](const std::string& token) {
    return connect_engine({.address = arguments_.daemon,
                           .token = token,
                           .tls = arguments_.tls || !arguments_.tls_ca_file.empty(),
                           .ca_file = arguments_.tls_ca_file});
  });
}

protocol::Finished Session::follow() {
  const bool rows_on_terminal = ::isatty(STDOUT_FILENO) == 1;
  for (;;) {
    if (printer_ && events_->idle()) {
      if (rows_on_terminal && printer_->holds_rows()) messages_.clear_progress();
      printer_->pause();
    }
    if (printer_ && printer_->error()) events_->cancel();
    std::optional<protocol::Event> event = events_->next(heartbeat);
    if (!event) continue;
    if (const auto* rows = std::get_if<protocol::Rows>(&*event)) {
      if (rows_on_terminal) messages_.clear_progress();
      if (printer_) printer_->add(*rows);
    } else if (const auto* warning = std::get_if<protocol::Warning>(&*event)) {
      messages_.warn(*warning);
    } else if (const auto* progress = std::get_if<protocol::Progress>(&*event)) {
      messages_.progress(progress->stats);
    } else if (const auto* trace = std::get_if<protocol::Trace>(&*event)) {
      recorder_.add(*trace);
      if (arguments_.shows_trace) messages_.trace(*trace);
    } else if (const auto* saved = std::get_if<protocol::Saved>(&*event)) {
      recorder_.add(*saved);
    } else if (const auto* started = std::get_if<protocol::Started>(&*event)) {
      if (const auto begun = begin(*started); !begun) return refusal(Ending::bad_query, begun.error());
    } else {
      return std::get<protocol::Finished>(std::move(*event));
    }
  }
}

Result<> Session::begin(const protocol::Started& started) {
  form_ = started.head.form;
  if (!explaining_) {
    return AnswerPrinter::make(arguments_.format, started.head, arguments_.spreadsheet)
        .map([this](AnswerPrinter&& printer) { printer_ = std::move(printer); });
  }
  if (arguments_.analyze) {
    analyzed_plan_ = started.plan;
    return {};
  }
  messages_.clear_progress();
  const bool json = arguments_.format == sparql::Format::json;
  output_error_ = write_all(STDOUT_FILENO, json ? protocol::to_json(started.plan) + '\n' : plan_report(started.plan));
  return {};
}

}  // namespace wend::cli
