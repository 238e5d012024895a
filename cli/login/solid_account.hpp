#pragma once

#include <string>

#include "cli/login/blocking_fetcher.hpp"

namespace wend::cli {

/// The account API of a Community Solid Server. Solid itself has no standard way to make client credentials.
class SolidAccountApi {
 public:
  /// Fails if the issuer has no such API, or if a password would travel to it without TLS.
  static Result<SolidAccountApi> find(BlockingFetcher& fetcher, const std::string& issuer);

  /// Logs in to the account, fills in new client credentials for the login's WebID, and logs out.
  Result<> make_credentials(const std::string& email, const std::string& password, web::Login& login);

 private:
  SolidAccountApi(BlockingFetcher& fetcher, std::string index_url, std::string login_url)
      : fetcher_(&fetcher), index_url_(std::move(index_url)), login_url_(std::move(login_url)) {}

  BlockingFetcher* fetcher_;
  std::string index_url_, login_url_;
};

}  // namespace wend::cli
