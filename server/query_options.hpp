#pragma once

#include <boost/describe/class.hpp>
#include <string>
#include <vector>

#include "base/result.hpp"
#include "protocol/options.hpp"
#include "server/http/message.hpp"

namespace wend::server {

/// One option of `wend query`, as the query page offers it.
struct OptionDescription {
  std::string name;  ///< "--seed"
  std::string heading;
  std::string help;
  std::string value_name;  ///< Empty for a flag.
  std::string default_value;
  std::vector<std::string> choices;
  bool repeats = false;
  bool secret = false;  ///< The page keeps it out of its address and its storage.
};
BOOST_DESCRIBE_STRUCT(OptionDescription, (), (name, heading, help, value_name, default_value, choices, repeats, secret))

/// The options of `wend query` that travel with a query. The command line owns their one list, and lends it to the
/// server through this interface.
class QueryOptions {
 public:
  virtual ~QueryOptions() = default;

  /// Their default values are those of `defaults`.
  [[nodiscard]] virtual std::vector<OptionDescription> describe(const protocol::QueryRequest& defaults) const = 0;

  /// The request after these options, such as {"--timeout", "5m"}. A flag has the value "true" or "false".
  [[nodiscard]] virtual Result<protocol::QueryRequest> apply(const http::Fields& options,
                                                             protocol::QueryRequest request) const = 0;
};

}  // namespace wend::server
