#pragma once

#include <string>
#include <vector>

#include "protocol/answer.hpp"

/// Plans and figures, for a person. Whatever came from the web is made printable.
namespace wend::cli {

/// Rows of cells as lines of aligned columns. `alignments` has '<' or '>' for each column.
std::string columns(const std::vector<std::vector<std::string>>& rows, std::string_view alignments);

/// "12 rows, 340 documents, 1.2 MiB, 0.8 s"
std::string summary_of(const protocol::Stats& stats);
/// What each query node fetched and pruned, and why.
std::string pruning_report(const protocol::Stats& stats);
std::string plan_report(const planner::Explanation& plan);
/// What each pattern matched and left.
std::string analysis_report(const protocol::Stats& stats);
/// Why the answer is empty, if it is.
std::vector<std::string> diagnosis_lines(const protocol::Diagnosis& diagnosis, sparql::QueryForm form);
std::string trace_lines(const protocol::TraceEntry& entry);

/// Keeps the line breaks of `text`, and ends with one.
std::string printable_lines(std::string_view text);

}  // namespace wend::cli
