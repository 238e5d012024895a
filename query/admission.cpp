#include "query/admission.hpp"

#include <algorithm>
#include <random>
#include "base/text.hpp"
#include "query/request_logins.hpp"
#include "rdf/iri.hpp"
#include "rdf/prefixes.hpp"

namespace wend::query {

namespace {

Result<> check_pruning(const heuristics::Settings& pruning) {
  constexpr std::uint32_t largest_summary = 65536;
  const auto is_share = [](double value) { return value >= 0 && value <= 1; };
  if (!is_share(pruning.recall) || pruning.recall == 0) return failure("recall must be above 0 and at most 1");
  if (pruning.summary_size == 0 || pruning.summary_size > largest_summary) {
    return failure("summary_size must be from 1 to " + std::to_string(largest_summary));
  }
  if (!(pruning.ratio >= 1)) return failure("ratio must be at least 1");
  if (!(pruning.delta_divisor >= 1)) return failure("delta_divisor must be at least 1");
  for (const auto& [name, value] : {std::pair{"delta", pruning.delta},
                                    {"delta_decay", pruning.delta_decay},
                                    {"verify_share", pruning.verify_share},
                                    {"min_agreement", pruning.min_agreement}}) {
    if (!is_share(value)) return failure(std::string(name) + " must be from 0 to 1");
  }
  return {};
}

Result<> check_links(protocol::QueryRequest& request) {
  for (const std::string& seed : request.seeds) {
    if (!web::url_of(seed)) return failure("the seed '" + printable(seed) + "' is not an http or https IRI");
  }
  for (std::string& predicate : request.follow) {
    if (predicate.starts_with('<') && predicate.ends_with('>')) predicate = predicate.substr(1, predicate.size() - 2);
    predicate = rdf::expand_well_known(predicate).value_or(predicate);
    const bool is_iri = predicate.find('/') != std::string::npos || predicate.starts_with("urn:");
    if (!is_iri || !rdf::is_well_formed(predicate)) {
      return failure("the predicate to follow, '" + printable(predicate) +
                     "', is neither an IRI nor a name in a well-known vocabulary");
    }
  }
  return {};
}

Result<> check_label(const std::string& label) {
  constexpr std::size_t longest_label = 100;
  if (label.size() <= longest_label && printable(label) == label && decode_text(label) == label) return {};
  return failure("a label is one line of UTF-8, of up to " + std::to_string(longest_label) + " bytes");
}

void narrow(protocol::QueryRequest& request, const protocol::EngineSettings& settings) {
  request.budgets = request.budgets.capped_by(settings.budgets);
  web::Policy& policy = request.policy;
  policy.per_host = std::min(policy.per_host, settings.web.per_host);
  policy.max_document_size = std::min(policy.max_document_size, settings.max_document_size);
  policy.scope.mirrors.insert(policy.scope.mirrors.end(), settings.mirrors.begin(), settings.mirrors.end());
  request.ignore_robots = request.ignore_robots && settings.may_ignore_robots;
}

}  // namespace

Result<protocol::Launch> prepare_launch(protocol::QueryRequest request, const protocol::EngineSettings& settings) {
  if (!(request.budgets.timeout > 0)) return failure("timeout must be above 0");
  if (request.policy.per_host == 0) return failure("per_host must be at least 1");
  if (auto checked = check_pruning(request.pruning); !checked) return failure(checked.error());
  if (auto checked = check_label(request.label); !checked) return failure(checked.error());
  if (auto moved = move_passwords_to_logins(request); !moved) return failure(moved.error());
  if (auto checked = web::check_logins(request.policy.logins); !checked) return failure(checked.error());
  if (auto checked = check_links(request); !checked) return failure(checked.error());
  narrow(request, settings);
  while (request.random_seed == 0) request.random_seed = std::random_device()();
  return protocol::Launch{.request = std::move(request), .only_hosts = settings.web.only_hosts};
}

}  // namespace wend::query
