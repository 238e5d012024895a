#include "cli/login/blocking_fetcher.hpp"

#include "web/limits.hpp"
#include "web/redirects.hpp"

namespace wend::cli {

Result<std::unique_ptr<BlockingFetcher>> BlockingFetcher::start(const web::Settings& settings) {
  auto made = std::make_unique<BlockingFetcher>();
  const auto hear = [self = made.get()](web::Owner /*owner*/, std::vector<web::Response> responses) {
    // Moved first, since the caller may begin its next request as soon as it has the value.
    std::promise<web::Response> promise = std::move(self->response_);
    promise.set_value(std::move(responses.front()));
  };
  const auto warn = [self = made.get()](std::string text) { self->warning_ = std::move(text); };
  auto fetcher = web::Fetcher::start(settings, {hear, warn});
  if (!fetcher) return failure(fetcher.error());
  made->fetcher_ = std::move(*fetcher);
  return made;
}

web::Response BlockingFetcher::fetch(web::Request request, web::Policy policy) {
  warning_.clear();
  response_ = {};
  std::future<web::Response> future = response_.get_future();
  fetcher_->submit(++last_owner_, std::make_shared<web::Policy>(std::move(policy)), {std::move(request)});
  return future.get();
}

web::Response BlockingFetcher::get(std::string& url, web::Purpose purpose) {
  web::RedirectChain redirects(web::limits::login_redirects);
  for (;;) {
    web::Response response = fetch({.url = url, .purpose = purpose});
    if (!web::is_redirect(response)) return response;
    const auto next = redirects.follow_keeping_tls(url, response.location);
    if (!next) return response;
    url = *next;
  }
}

}  // namespace wend::cli
