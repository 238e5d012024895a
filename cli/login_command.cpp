#include <fmt/core.h>

#include <filesystem>

#include "base/text.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/files.hpp"
#include "cli/login/blocking_fetcher.hpp"
#include "cli/login/login_file.hpp"
#include "cli/login/secret_prompt.hpp"
#include "cli/login/solid_account.hpp"
#include "cli/query/values.hpp"
#include "web/auth/oidc.hpp"

namespace wend::cli {
namespace {

class LoginCommand final : public Command {
 public:
  [[nodiscard]] About about() const override {
    return {"login",
            "Gets client credentials for a Solid WebID, and keeps them in a file for --login-file",
            {{"Log in at a Community Solid Server; it asks for the account's password",
              "wend login 'https://pod.example/ada/profile/card#me' --email ada@example.org --output logins.toml"},
             {"Check and keep the credentials that another provider gave; it asks for the secret",
              "wend login https://id.example/ada --client-id 1f0c7d52 --output logins.toml"}}};
  }

  void declare(Options& options) override {
    const auto is_url = [](std::string_view text) { return on_the_web(without_brackets(std::string(text))); };
    options.text("webid", "WEBID", login_.webid, "Whom to log in as.").only(is_url, "an http or https IRI").required =
        true;
    options.text("--email", "ADDRESS", email_, "Of the account. Its password is used once, and not kept.");
    options.text("--client-id", "ID", login_.client_id, "Of client credentials that you have already.");
    options.text("--password-file", "FILE", password_file_,
                 "The file that holds the password, or the client's secret. Default: standard input.");
    options.text("--output", "FILE", output_, "The login file to add to, or - for standard output.").required = true;
    options.text("--issuer", "URL", login_.issuer, "The identity provider. Default: the one that the profile names.")
        .only([](std::string_view url) { return web::url_of(url).has_value(); }, "an http or https URL");
    options.texts("--origin", "ORIGIN", login_.origins,
                  "Also log in there, as to a friend's pod. The WebID's own origin and storages need no mention.");
    options.texts("--only-host", "GLOB", web_.only_hosts, "Contact only these hosts.");
    options.text("--ca-file", "FILE", web_.ca_file, "Trust these certificates instead of the system's.");
  }

  ExitStatus run(const Options& /*options*/) override {
    login_.webid = without_brackets(login_.webid);
    if (const Result<> usable = check_arguments(); !usable)
      return complain(ExitStatus::bad_usage, usable.error().message);
    const Result<> done =
        BlockingFetcher::start(web_).and_then([this](const std::unique_ptr<BlockingFetcher>& fetcher) {
          return find_issuer(*fetcher)
              .and_then([&] { return email_.empty() ? ask_for_secret() : make_credentials(*fetcher); })
              .and_then([&] { return try_credentials(*fetcher); })
              .and_then([&] { return append_solid_login(output_, login_); });
        });
    if (!done) return complain(ExitStatus::failed, done.error().message);
    if (output_ != "-") print_error(fmt::format("Logged in. Query with --login-file {}\n", printable(output_)));
    return ExitStatus::success;
  }

 private:
  /// Finds what it can before anything is made at the server.
  [[nodiscard]] Result<> check_arguments() const {
    if (email_.empty() == login_.client_id.empty()) return failure("give either --email or --client-id");
    web::Login complete = login_;
    complete.client_id = complete.client_secret = "to come";
    if (!web::check_logins({complete}))
      return failure("--origin takes a scheme and a host, such as https://pod.example");
    if (std::error_code ignored; std::filesystem::is_regular_file(output_, ignored)) {
      if (const auto present = read_login_file(output_); !present) return failure(present.error());
    }
    return check_writable(output_);
  }

  /// The file keeps the issuer, so that a changed profile cannot lead the secret elsewhere.
  Result<> find_issuer(BlockingFetcher& fetcher) {
    if (!login_.issuer.empty()) return {};
    std::string url = web::url_of(login_.webid).value_or("");
    const web::Response profile = fetcher.get(url, web::Purpose::document);
    const Result<std::string> issuer = web::read_webid_profile(profile, url, login_.webid).and_then(web::sole_issuer);
    if (!issuer) {
      return failure(fmt::format("cannot log in as {}: {}\nCheck the WebID, with its #fragment, or give --issuer.",
                                 printable(login_.webid), issuer.error().message));
    }
    login_.issuer = *issuer;
    return {};
  }

  Result<> ask_for_secret() {
    return read_secret(password_file_, fmt::format("The client's secret, for {}: ", printable(login_.issuer)))
        .map([this](std::string&& secret) { login_.client_secret = std::move(secret); });
  }

  Result<> make_credentials(BlockingFetcher& fetcher) {
    auto api = SolidAccountApi::find(fetcher, login_.issuer);
    if (!api) return failure(api.error());
    return read_secret(password_file_, printable(fmt::format("The password of {} at {}: ", email_, login_.issuer)))
        .and_then([&](const std::string& password) { return api->make_credentials(email_, password, login_); });
  }

  Result<> try_credentials(BlockingFetcher& fetcher) const {
    const web::Response profile = fetcher.fetch({.url = web::url_of(login_.webid).value_or("")}, {.logins = {login_}});
    if (!fetcher.warning().empty()) return failure(fetcher.warning());
    return profile.status == 401 ? failure(profile.error) : Result<>();
  }

  web::Login login_;
  web::Settings web_;
  std::string email_, password_file_, output_;
};

}  // namespace

std::unique_ptr<Command> login_command() { return std::make_unique<LoginCommand>(); }

}  // namespace wend::cli
