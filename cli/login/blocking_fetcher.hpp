#pragma once

#include <future>
#include <memory>
#include <string>

#include "web/fetcher.hpp"

namespace wend::cli {

/// Makes one request at a time, for a command that runs no query.
class BlockingFetcher {
 public:
  static Result<std::unique_ptr<BlockingFetcher>> start(const web::Settings& settings);

  /// Follows no redirect.
  web::Response fetch(web::Request request, web::Policy policy = {});
  /// Follows redirects, but not from https to http, and leaves `url` at the last.
  web::Response get(std::string& url, web::Purpose purpose);

  /// What the fetcher warned of during the last request; empty if nothing.
  [[nodiscard]] const std::string& warning() const { return warning_; }

 private:
  std::promise<web::Response> response_;
  std::string warning_;
  web::Owner last_owner_ = 0;
  std::unique_ptr<web::Fetcher> fetcher_;  ///< Last, since its thread writes to the others.
};

}  // namespace wend::cli
