#include "evaluation/remote/blank_fetch.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "planner/federation/remote_patterns.hpp"

namespace wend::evaluation {

BlankFetch::BlankFetch(std::string endpoint, RemoteContext& context)
    : endpoint_(std::move(endpoint)), context_(context) {}

void BlankFetch::include(GroupSource& source, bool describes) {
  for (auto& [pattern, sent] : source.take_blank_branches(endpoint_)) {
    const std::vector<std::string> names = source.columns_of(sent);
    add_branch(pattern, {&source, std::move(sent)}, names);
    if (describes) add_levels(pattern);
  }
}

void BlankFetch::add_levels(std::string pattern) {
  const sparql::Query& query = context_.query;
  std::string subject = query.name_of(std::get<sparql::Variable>(query.construct.front().object));
  for (std::size_t depth = 1; depth <= max_described_depth; ++depth) {
    const std::string predicate = context_.prefix + "p" + std::to_string(depth);
    const std::string object = context_.prefix + "o" + std::to_string(depth);
    pattern += blank_filter(std::array{subject});
    for (const std::string& name : {subject, predicate, object}) pattern.append(" ?").append(name);
    pattern += " .";
    add_branch(pattern, {.deepest = depth == max_described_depth}, {subject, predicate, object});
    subject = object;
  }
}

void BlankFetch::add_branch(const std::string& pattern, Branch branch, const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    branch.columns.push_back(static_cast<std::size_t>(std::ranges::find(variables_, name) - variables_.begin()));
    if (branch.columns.back() == variables_.size()) variables_.push_back(name);
  }
  if (!union_.empty()) union_ += " UNION ";
  union_ += "{ " + pattern + " BIND(" + std::to_string(branches_.size()) + " AS ?" + tag_ + ") }";
  branches_.push_back(std::move(branch));
}

sparql::RemoteSelect BlankFetch::select() const {
  std::string query = "SELECT";
  for (const std::string& name : variables_) query += " ?" + name;
  if (const std::string dataset = planner::dataset_clauses(context_.query); !dataset.empty()) query += " " + dataset;
  return {.endpoint = endpoint_,
          .variables = variables_,
          .query = query + " WHERE { " + union_ + " }",
          .repeats = sparql::RemoteSelect::Repeats::mostly,
          .blanks = sparql::RemoteSelect::Blanks::joined};
}

void BlankFetch::receive(const sparql::RemoteRows& rows) {
  for_each_row(rows, variables_.size(), [&](auto row) { add(row, rows.from_virtuoso); });
  if (rows.cause.empty()) return;
  for (const Branch& branch : branches_) {
    if (branch.source != nullptr) branch.source->report_shortfall(endpoint_, rows);
  }
}

void BlankFetch::add(std::span<const rdf::TermView> row, bool from_virtuoso) {
  std::size_t number = branches_.size();
  std::from_chars(row.front().value.begin(), row.front().value.end(), number);
  if (number >= branches_.size()) return report("gave rows that fit nothing that it was sent");
  Branch& branch = branches_[number];
  std::vector<rdf::TermView> own;
  own.reserve(branch.columns.size());
  for (const std::size_t column : branch.columns) own.push_back(row[column]);
  if (branch.source != nullptr) return branch.source->add(branch.sent, own, from_virtuoso, loader_);
  if (!std::ranges::all_of(own, &rdf::TermView::bound)) return report("gave rows that are no triples");
  loader_.add(own[0], own[1], own[2]);
  if (branch.deepest && own[2].is_blank()) {
    report("has blank nodes nested more than " + std::to_string(max_described_depth) + " deep");
  }
}

void BlankFetch::report(std::string message) {
  context_.troubles.push_back({Trouble::Effect::short_answer, endpoint_, std::move(message)});
}

}  // namespace wend::evaluation
