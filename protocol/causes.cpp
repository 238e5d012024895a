#include "protocol/causes.hpp"

namespace wend::protocol {

CauseTraits traits_of(Cause cause) {
  constexpr std::string_view endpoint_phrase = "some endpoints failed, or cut their answers";
  switch (cause) {
    case Cause::document_failed:
      return {"some documents could not be fetched"};
    case Cause::login_required:
      return {"some documents need a log-in (401)"};
    case Cause::access_denied:
      return {"access to some documents is not allowed (403)"};
    case Cause::document_malformed:
      return {"some documents have errors"};
    case Cause::robots_txt:
      return {"robots.txt forbids some documents"};
    case Cause::pruned:
      return {"look-ups were pruned"};
    case Cause::aggregates_pruned:
      return {.phrase = "aggregates are over pruned input, so their values may be short too", .falsifies = true};
    case Cause::one_sided_links:
      return {"a pattern follows links backward, and only their subjects' documents hold them"};
    case Cause::pages_unread:
      return {"some pages of a collection were not read"};
    case Cause::endpoint_short:
      return {.phrase = endpoint_phrase, .cuts_short = true};
    case Cause::endpoint_partial:  // Of a pattern with aggregates or negation, such as a COUNT that timed out.
      return {.phrase = endpoint_phrase, .falsifies = true, .cuts_short = true};
    case Cause::service_silenced:  // Its rows lack their values.
      return {.phrase = "a SERVICE SILENT failed", .falsifies = true};
    case Cause::void_unread:
      return {.phrase = "some VoID descriptions could not be read", .cuts_short = true};
    case Cause::void_blank:
      return {"a VoID file describes nothing"};
    case Cause::dump_unread:
      return {.phrase = "some dumps of datasets could not be read", .cuts_short = true};
    case Cause::vendor_unsent:
      return {.phrase = "a store's own function or text index was not left to that store", .falsifies = true};
    case Cause::document_budget:
      return {.phrase = "the budget of documents ran out", .cuts_short = true};
    case Cause::time_budget:
      return {.phrase = "the time ran out", .cuts_short = true};
    case Cause::memory_budget:
      return {.phrase = "the memory budget ran out", .cuts_short = true};
    case Cause::value_limit:
      return {.phrase = "some values are past a limit", .falsifies = true};
    case Cause::cancelled:
      return {"it was cancelled"};
    case Cause::failed:
      return {"the query failed"};
    case Cause::rows_unconfirmed:
      return {.phrase = "rows from before the loss of a worker were not found again, and may be wrong",
              .falsifies = true};
  }
  return {};
}

}  // namespace wend::protocol
