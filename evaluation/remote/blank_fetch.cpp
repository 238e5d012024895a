#include "evaluation/remote/blank_fetch.hpp"

#include <algorithm>
#include <charconv>

namespace wend::evaluation {

BlankFetch::BlankFetch(std::string endpoint, const sparql::Query& query, Store& store)
    : query_(query), tag_("branch"), loader_(store) {
  while (std::ranges::any_of(query.variables, [&](const auto& name) { return name.text.starts_with(tag_); }))
    tag_ += '_';
  select_ = {.endpoint = std::move(endpoint), .variables = {tag_}, .joins_blank_nodes = true};
}

void BlankFetch::include(GroupSource& source, bool keys_are_final, bool describes) {
  for (const std::string& pattern : source.blank_patterns(select_.endpoint, keys_are_final)) {
    add_branch(pattern, {&source}, source.names());
    if (describes) add_levels(pattern);
  }
}

void BlankFetch::add_levels(std::string pattern) {
  std::string subject = query_.name_of(std::get<sparql::Variable>(query_.construct.front().object));
  for (std::size_t depth = 1; depth <= max_described_depth; ++depth) {
    const std::string predicate = tag_ + "p" + std::to_string(depth);
    const std::string object = tag_ + "o" + std::to_string(depth);
    pattern.append(" FILTER(isBlank(?").append(subject).append("))");
    for (const std::string& name : {subject, predicate, object}) pattern.append(" ?").append(name);
    pattern += " .";
    add_branch(pattern, {.deepest = depth == max_described_depth}, {subject, predicate, object});
    subject = object;
  }
}

void BlankFetch::add_branch(const std::string& pattern, Branch branch, const std::vector<std::string>& names) {
  std::vector<std::string>& all = select_.variables;
  for (const std::string& name : names) {
    branch.columns.push_back(static_cast<std::size_t>(std::ranges::find(all, name) - all.begin()));
    if (branch.columns.back() == all.size()) all.push_back(name);
  }
  std::string& where = select_.where;
  if (!where.empty()) where.pop_back();
  where += where.empty() ? "{ " : "UNION ";
  where += "{ " + pattern + " BIND(" + std::to_string(branches_.size()) + " AS ?" + tag_ + ") } }";
  branches_.push_back(std::move(branch));
}

std::string BlankFetch::receive(const sparql::RemoteRows& rows) {
  std::string shortfall = rows.cause;
  rdf::PackedTerms::Reader reader(rows.terms);
  std::vector<rdf::TermView> row(select_.variables.size());
  std::vector<rdf::TermView> own;
  for (std::uint64_t i = 0; i < rows.count; ++i) {
    std::ranges::generate(row, [&] { return reader.next(); });
    std::size_t number = branches_.size();
    std::from_chars(row.front().value.begin(), row.front().value.end(), number);
    if (number >= branches_.size()) return "answered with rows that were not asked for";
    const Branch& branch = branches_[number];
    own.clear();
    for (const std::size_t column : branch.columns) own.push_back(row[column]);
    if (branch.source != nullptr) {
      branch.source->add(own, loader_);
    } else if (std::ranges::all_of(own, &rdf::TermView::bound)) {
      loader_.add(own[0], own[1], own[2]);
      if (branch.deepest && own[2].is_blank()) {
        shortfall = "has blank nodes nested more than " + std::to_string(max_described_depth) + " deep";
      }
    }
  }
  return shortfall;
}

}  // namespace wend::evaluation
