#include "cli/login/solid_account.hpp"

#include <boost/json/parse.hpp>

#include "base/text.hpp"
#include "web/form.hpp"

namespace wend::cli {
namespace {

/// The string at a JSON pointer in the body; empty if there is none.
std::string string_in_body(const web::Response& response, std::string_view pointer) {
  boost::json::error_code error;
  const boost::json::value json = boost::json::parse(response.body, error);
  const boost::json::value* found = error ? nullptr : json.find_pointer(pointer, error);
  return found != nullptr && found->is_string() ? std::string(found->get_string()) : "";
}

/// The URL of one of the API's operations. Empty if it is on another origin, which must get no secret.
std::string control_in(const web::Response& response, std::string_view pointer, std::string_view index_url) {
  const auto url = web::url_of(string_in_body(response, pointer));
  return url && web::origin_of(*url) == web::origin_of(index_url) ? *url : "";
}

std::string account_api_complaint(const web::Response& response) {
  if (response.outcome != web::Outcome::answered) return response.error;
  const std::string message = string_in_body(response, "/message");
  return message.empty() ? "HTTP status " + std::to_string(response.status) : printable(message.substr(0, 200));
}

bool is_on_this_machine(std::string_view url) {
  const std::string_view host = web::host_of(url);
  return host == "localhost" || host.ends_with(".localhost") || host == "127.0.0.1" || host == "::1";
}

}  // namespace

Result<SolidAccountApi> SolidAccountApi::find(BlockingFetcher& fetcher, const std::string& issuer) {
  const std::string root = web::url_prefix_of(issuer);
  if (!root.starts_with("https:") && !is_on_this_machine(root)) {
    return failure(root + " has no TLS, so anyone on the way could read the password");
  }
  std::string index_url = root + (root.ends_with('/') ? "" : "/") + ".account/";
  const web::Response index = fetcher.fetch({.url = index_url, .purpose = web::Purpose::context});
  if (index.outcome != web::Outcome::answered) return failure("cannot reach " + root + ": " + index.error);
  std::string login_url = control_in(index, "/controls/password/login", index_url);
  if (login_url.empty()) {
    return failure(root + " is no Community Solid Server of version 7 or later. Make client credentials on its own " +
                   "pages, and give them with --client-id");
  }
  return SolidAccountApi(fetcher, std::move(index_url), std::move(login_url));
}

Result<> SolidAccountApi::make_credentials(const std::string& email, const std::string& password, web::Login& login) {
  web::Policy policy;
  const auto call = [&](const std::string& url, std::string form) {
    return fetcher_->fetch({.url = url, .purpose = web::Purpose::context, .form = std::move(form)}, policy);
  };
  const web::Response entered =
      call(login_url_, "email=" + web::form_encoded(email) + "&password=" + web::form_encoded(password));
  const std::string token = string_in_body(entered, "/authorization");
  if (token.empty()) return failure("cannot log in as " + printable(email) + ": " + account_api_complaint(entered));
  policy.credentials = {{index_url_, {"Authorization", "CSS-Account-Token " + token}}};

  const web::Response index = call(index_url_, "");
  const std::string maker = control_in(index, "/controls/account/clientCredentials", index_url_);
  const web::Response made = maker.empty() ? index : call(maker, "name=wend&webId=" + web::form_encoded(login.webid));
  if (const std::string logout = control_in(index, "/controls/account/logout", index_url_); !logout.empty()) {
    call(logout, "logout=true");
  }
  if (maker.empty()) return failure("the server offers this account no client credentials");
  login.client_id = string_in_body(made, "/id");
  login.client_secret = string_in_body(made, "/secret");
  if (!login.client_id.empty() && !login.client_secret.empty()) return {};
  return failure("the server made no client credentials: " + account_api_complaint(made));
}

}  // namespace wend::cli
