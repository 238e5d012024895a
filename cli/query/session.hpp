#pragma once

#include <memory>
#include <optional>

#include "actors/engine.hpp"
#include "cli/exit_status.hpp"
#include "cli/query/answer_printer.hpp"
#include "cli/query/arguments.hpp"
#include "cli/query/event_stream.hpp"
#include "cli/query/messages.hpp"
#include "cli/query/recorder.hpp"
#include "cli/signals.hpp"

namespace wend::cli {

/// One run of `wend query` or `wend explain`: from the arguments to the exit status.
class Session {
 public:
  explicit Session(QueryArguments& arguments) : arguments_(arguments), messages_(arguments.quiet) {}

  ExitStatus run(const Options& options);

 private:
  protocol::Finished answer(const Options& options);
  void warn_of_arguments(const Options& options);
  Result<std::unique_ptr<actors::Engine>> start_engine(const Options& options);
  Result<std::unique_ptr<actors::Engine>> connect(const Options& options);
  protocol::Finished follow();
  Result<> begin(const protocol::Started& started);
  /// Writes what follows the rows.
  void conclude(const protocol::Finished& finished);

  QueryArguments& arguments_;
  bool explaining_ = arguments_.request.explain;
  std::optional<planner::Explanation> analyzed_plan_;  ///< Of `explain --analyze`, which prints it at the end.
  sparql::QueryForm form_ = sparql::QueryForm::select;
  Recorder recorder_{arguments_.trace_file, arguments_.save_file};
  Messages messages_;
  std::optional<StopSignal> stop_;
  std::unique_ptr<actors::Engine> engine_;
  std::optional<EventStream> events_;
  std::optional<AnswerPrinter> printer_;
  std::error_code output_error_;
};

}  // namespace wend::cli
