#pragma once

#include <boost/describe/enum.hpp>
#include <cstdint>
#include <string_view>

namespace wend::protocol {

/// Why an answer may be short or wrong. To add one, name it here, and describe it in causes.cpp.
BOOST_DEFINE_FIXED_ENUM_CLASS(Cause, std::uint8_t,
                              // Documents.
                              document_failed, login_required, access_denied, document_malformed, robots_txt, pruned,
                              aggregates_pruned,
                              // Links.
                              one_sided_links, pages_unread,
                              // Endpoints and their descriptions.
                              endpoint_short, endpoint_partial, service_silenced, void_unread, void_blank, dump_unread,
                              vendor_unsent,
                              // Budgets and limits.
                              document_budget, time_budget, memory_budget, value_limit,
                              // The query as a whole.
                              cancelled, failed, rows_unconfirmed)

struct CauseTraits {
  /// A fixed phrase for `incomplete_because`. Released phrases do not change.
  std::string_view phrase;
  /// It can make a row wrong even in a query without negation or aggregates. Otherwise it can only lose rows there.
  bool falsifies = false;
  /// The query ends as `cut_short`, with exit status 3.
  bool cuts_short = false;
};

CauseTraits traits_of(Cause cause);

}  // namespace wend::protocol
