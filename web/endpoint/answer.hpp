#pragma once

#include <string>
#include <vector>

#include "sparql/remote_select.hpp"
#include "web/exchange.hpp"

namespace wend::web {

/// The rows in one response of an endpoint, in the order of `variables`; an ASK that holds has one. Their state is not
/// `whole` if the response shows in any way that it is short. `label_prefix` is put before the label of each blank
/// node, unless that holds across requests.
sparql::RemoteRows read_answer(const Response& response, const std::vector<std::string>& variables,
                               const std::string& label_prefix);

/// The same for a response that is a graph, whose triples become the rows.
sparql::RemoteRows read_graph(const Response& response, const std::string& base);

/// Whether some blank node has a label that means nothing in another response.
bool has_temporary_labels(const sparql::RemoteRows& rows);

}  // namespace wend::web
