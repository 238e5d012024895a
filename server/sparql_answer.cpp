#include "server/sparql_answer.hpp"

#include <fmt/format.h>

#include <boost/describe/enum_to_string.hpp>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "protocol/wire.hpp"

namespace wend::server {
namespace {

using protocol::Ending;

// How long after the first row, and for how many bytes, the header is held back.
constexpr double hold_seconds = 0.1;
constexpr std::size_t hold_bytes = std::size_t{256} << 10U;
/// The same for an answer that must be complete.
constexpr std::size_t hold_bytes_if_strict = std::size_t{16} << 20U;
constexpr std::size_t enough_warning_bytes = 2000;

bool has_room_for_caveat(sparql::Format format) {
  using enum sparql::Format;
  return format == json || format == xml || format == turtle || format == ntriples || format == rdfxml;
}

constexpr std::string_view verdict_names = "Wend-Complete, Wend-Ending, Wend-Estimated-Recall, Wend-Incomplete-Because";

http::Fields verdict_of(const protocol::Finished& finished) {
  http::Fields fields = {{"Wend-Complete", fmt::to_string(finished.stats.complete)},
                         {"Wend-Ending", boost::describe::enum_to_string(finished.ending, "")},
                         {"Wend-Estimated-Recall", fmt::format("{:.4g}", finished.stats.estimated_recall)}};
  if (!finished.stats.complete) fields.push_back({"Wend-Incomplete-Because", finished.caveat()});
  return fields;
}

http::Status status_of(Ending ending) {
  if (ending == Ending::bad_query) return http::Status::bad_request;
  if (ending == Ending::busy) return http::Status::unavailable;
  return ending == Ending::failed ? http::Status::internal_error : http::Status::ok;
}

}  // namespace

SparqlAnswer::SparqlAnswer(QueryRegistry& registry, const NamedClient& client, QueryOperation operation, Peer& peer,
                           http::Reply& reply, std::function<void()> ended)
    : operation_(std::move(operation)),
      peer_(peer),
      reply_(reply),
      ended_(std::move(ended)),
      query_(registry, client, std::move(operation_.query),
             {"http", peer, protocol::wire::unlimited_credit,
              [this](const ClientQuery& /*query*/, const protocol::Event& event) { on_event(event); }}) {}

void SparqlAnswer::on_event(const protocol::Event& event) {
  const auto* started = std::get_if<protocol::Started>(&event);
  if (started != nullptr && !choose_format(started->head)) return std::exchange(ended_, {})();

  if (const auto* warning = std::get_if<protocol::Warning>(&event);
      warning != nullptr && warning_lines_.size() < enough_warning_bytes) {
    warning_lines_ += '\n' + printable(warning->url + (warning->url.empty() ? "" : ": ") + warning->message);
  }
  if (writer_) {
    if (const auto* rows = std::get_if<protocol::Rows>(&event)) write_rows(*rows);
  } else if (offer_) {
    unsent_ += encoder_.encode(event, query_.id(), query_.id()) + std::exchange(early_events_, {});
  } else if (!std::holds_alternative<protocol::Progress>(event)) {
    early_events_ += protocol::wire::encode(event, query_.id(), query_.id());
  }

  if (const auto* finished = std::get_if<protocol::Finished>(&event)) {
    finish(*finished);
    return std::exchange(ended_, {})();
  }
  if (streaming_) {
    reply_.write(std::exchange(unsent_, {}));
  } else if (unsent_.size() > (must_be_complete() ? hold_bytes_if_strict : hold_bytes) || (offer_ && !writer_)) {
    start_streaming();
  }
}

bool SparqlAnswer::choose_format(const sparql::Head& head) {
  offer_ = negotiate(operation_.accept, operation_.formats, head.form);
  if (!offer_) {
    reply_.send(
        http::Response::text(http::Status::not_acceptable, "this answer can be sent as " + offers_for(head.form)));
    return false;
  }
  if (offer_->rdf_version) encoder_ = protocol::wire::EventEncoder(*offer_->rdf_version);
  if (offer_->format) {
    writer_ = std::move(sparql::make_writer(*offer_->format, head, {.spreadsheet = operation_.spreadsheet}).value());
    writer_->begin(unsent_);
  }
  return true;
}

void SparqlAnswer::write_rows(const protocol::Rows& rows) {
  if (rows.count == 0) return;
  if (!std::exchange(has_rows_, true) && !must_be_complete()) peer_.set_deadline(hold_seconds);
  const auto changed = offer_->rdf_version == protocol::RdfVersion::rdf_1_1 ? protocol::in_rdf_1_1(rows) : std::nullopt;
  (changed ? *changed : rows).for_each([&](std::span<const rdf::TermView> row) {
    writer_->row(unsent_, row, rows.guessed);
  });
  writer_->pause(unsent_);
}

http::Fields SparqlAnswer::content_fields() const {
  return {{"Content-Type", offer_->content_type()}, {"Vary", "Accept"}, {"Wend-Query-Id", std::to_string(query_.id())}};
}

void SparqlAnswer::start_streaming() {
  if (std::exchange(streaming_, true)) return;
  http::Response response{.fields = content_fields(), .body = std::exchange(unsent_, {})};
  if (reply_.chunked()) response.fields.push_back({"Trailer", std::string(verdict_names)});
  reply_.begin(std::move(response));
  if (reply_.header_only()) query_.cancel();
}

void SparqlAnswer::finish(const protocol::Finished& finished) {
  const http::Status status = status_of(finished.ending);
  http::Fields verdict = verdict_of(finished);
  if (!streaming_ && (status != http::Status::ok || !offer_)) {
    // A query that was stopped before it was planned has no form, so not even an empty answer can be written.
    const http::Status error = status == http::Status::ok ? http::Status::internal_error : status;
    verdict = {{"Wend-Query-Id", std::to_string(query_.id())},
               {"Wend-Ending", boost::describe::enum_to_string(finished.ending, "")}};
    if (finished.ending == Ending::busy) {
      verdict.push_back({"Retry-After", fmt::format("{:.0f}", std::max(1.0, std::ceil(finished.retry_after)))});
    }
    return reply_.send(http::Response::text(
        error, finished.message + (finished.ending == Ending::failed ? warning_lines_ : ""), std::move(verdict)));
  }

  if (must_be_complete() && !finished.stats.complete) {
    if (streaming_) return reply_.break_off();
    verdict.push_back({"Wend-Query-Id", std::to_string(query_.id())});
    return reply_.send(http::Response::text(http::Status::internal_error,
                                            "the answer is incomplete: " + finished.caveat(), std::move(verdict)));
  }
  if (writer_ && streaming_) {
    const bool has_room = has_room_for_caveat(*offer_->format);
    const bool can_tell = has_room || (operation_.reads_trailers && reply_.chunked());
    if (status != http::Status::ok || (finished.ending != Ending::answered && !can_tell)) return reply_.break_off();
  }
  if (writer_) writer_->end(unsent_, finished.caveat());
  if (streaming_) {
    reply_.write(unsent_);
    return reply_.end(verdict);
  }
  http::Response response{.fields = content_fields(), .body = std::move(unsent_)};
  response.fields.insert(response.fields.end(), verdict.begin(), verdict.end());
  reply_.send(std::move(response));
}

}  // namespace wend::server
