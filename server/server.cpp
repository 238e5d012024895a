#include "server/server.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <csignal>
#include <limits>

#include "base/memory.hpp"
#include "server/listener.hpp"

namespace wend::server {
namespace {

/// How long the server waits after the drain for cancelled queries to end, and then again for clients to hang up.
constexpr double grace_seconds = 2;
/// A signal this soon after the first is the same one, sent to the process and to its group.
constexpr std::chrono::milliseconds signal_echo{200};

protocol::QueryRequest widest_request(const protocol::EngineSettings& limits) {
  return {.budgets = limits.budgets,
          .policy = {.per_host = limits.web.per_host, .max_document_size = limits.max_document_size}};
}

Result<boost::asio::ssl::context> load_certificate(const Settings& settings) {
  const auto cannot_use = [](const std::string& file, std::string_view what) {
    const bool readable = access(file.c_str(), R_OK) == 0;
    return failure(fmt::format("cannot use {}: {}", file,
                               readable ? fmt::format("it is not {}", what) : std::generic_category().message(errno)));
  };
  boost::asio::ssl::context tls(boost::asio::ssl::context::tls_server);
  SSL_CTX_set_min_proto_version(tls.native_handle(), TLS1_2_VERSION);
  // OpenSSL would ask the terminal for a passphrase, and hold up all clients.
  tls.set_password_callback([](auto... /*size_and_purpose*/) { return std::string(); });
  boost::system::error_code error;
  if (tls.use_certificate_chain_file(settings.tls_certificate, error)) {
    return cannot_use(settings.tls_certificate, "a certificate in PEM");
  }
  if (tls.use_private_key_file(settings.tls_key, boost::asio::ssl::context::pem, error) ||
      SSL_CTX_check_private_key(tls.native_handle()) != 1) {
    return cannot_use(settings.tls_key, "the certificate's key, in PEM and without a passphrase");
  }
  return tls;
}

class AsioServer final : public Server {
 public:
  AsioServer(const Settings& settings, Parts parts)
      : settings_(settings),
        limits_(parts.limits),
        log_(parts.log),
        reloads_(std::move(parts.reloads)),
        registry_(parts.engine, parts.metrics, log_, settings_, parts.shared_logins,
                  [this](std::function<void()> task) { boost::asio::post(io_, std::move(task)); }),
        service_{settings_, widest_request(parts.limits), registry_, parts.metrics, log_, parts.query_options},
        messages_(io_, service_, pool_, message_session),
        http_(io_, service_, pool_, http_session) {}

  Result<> listen() {
    if (auto loaded = renew_certificate(); !loaded) return loaded;
    boost::asio::ssl::context* tls = tls_ ? &*tls_ : nullptr;
    return messages_.listen(settings_.listen, tls).and_then([&] { return http_.listen(settings_.http, tls); });
  }

  [[nodiscard]] std::string listen_address() const override { return messages_.address(); }
  [[nodiscard]] std::string page_url() const override {
    return http_.address().empty() ? "" : fmt::format("{}://{}/", tls_ ? "https" : "http", http_.address());
  }

  void run() override {
    await_signal();
    log_.write(Level::info, "listening", {{"listen", listen_address()}, {"http", page_url()}});
    while (!registry_.draining()) turn(std::numeric_limits<double>::infinity());

    log_.write(Level::info, "draining", {{"queries", registry_.open_queries()}});
    const auto answered = [this] {
      return registry_.open_queries() == 0 && !messages_.has_backlog() && !http_.has_backlog();
    };
    serve_until(settings_.drain_timeout, [&] { return answered() || hurry_; });
    registry_.cancel_all();
    serve_until(grace_seconds, answered);
    messages_.stop();
    http_.stop();
    serve_until(grace_seconds, [this] { return !messages_.has_clients() && !http_.has_clients(); });
    log_.write(Level::info, "stopped");
  }

 private:
  /// Connections that are open keep the certificate that they began with.
  Result<> renew_certificate() {
    if (settings_.tls_certificate.empty()) return {};
    return load_certificate(settings_).map([this](boost::asio::ssl::context fresh) { tls_ = std::move(fresh); });
  }

  void reload() {
    bool whole = true;
    const auto note = [&](const Result<>& part) {
      if (!part) log_.write(Level::error, "reload_failed", {{"message", part.error().message}});
      whole = whole && part;
    };
    for (const auto& reload_part : reloads_) note(reload_part());
    note(renew_certificate());
    service_.defaults = widest_request(limits_);
    if (whole) log_.write(Level::info, "reloaded");
  }

  void await_signal() {
    signals_.async_wait([this](const boost::system::error_code& error, int number) {
      if (error) return;
      await_signal();
      if (number == SIGHUP) return reload();
      const auto now = std::chrono::steady_clock::now();
      if (!registry_.draining()) drain_began_ = now;
      hurry_ = now - drain_began_ > signal_echo;
      registry_.drain();
    });
  }

  /// Runs one handler. If it throws, which takes a bug or a lack of memory, the other clients are still served.
  void turn(double patience) {
    try {
      io_.run_one_for(duration_of(patience));
      memory::trim_if_asked();
    } catch (const std::exception& error) {
      log_.write(Level::error, "internal_error", {{"message", std::string_view(error.what())}});
    }
  }

  void serve_until(double seconds, const std::function<bool()>& condition) {
    const auto deadline = std::chrono::steady_clock::now() + duration_of(seconds);
    while (!condition()) {
      const std::chrono::duration<double> left = deadline - std::chrono::steady_clock::now();
      if (left.count() <= 0) return;
      turn(left.count());
    }
  }

  const Settings& settings_;
  const protocol::EngineSettings& limits_;
  const Log& log_;
  std::vector<std::function<Result<>()>> reloads_;
  std::optional<boost::asio::ssl::context> tls_;
  ConnectionPool pool_;
  boost::asio::io_context io_{1};
  boost::asio::signal_set signals_{io_, SIGTERM, SIGINT, SIGHUP};
  std::chrono::steady_clock::time_point drain_began_;
  bool hurry_ = false;
  QueryRegistry registry_;
  Service service_;
  Listener messages_, http_;
};

}  // namespace

Result<> Server::check(const Settings& settings) {
  if (auto checked = settings.check(); !checked) return checked;
  for (const std::string& address : {settings.listen, settings.http}) {
    if (address.empty()) continue;
    if (const auto endpoint = listening_endpoint(address, settings); !endpoint) return failure(endpoint.error());
  }
  return settings.tls_certificate.empty() ? Result<>() : load_certificate(settings).map([](auto&& /*usable*/) {});
}

Result<std::unique_ptr<Server>> Server::open(const Settings& settings, Parts parts) {
  if (auto checked = settings.check(); !checked) return failure(checked.error());
  auto server = std::make_unique<AsioServer>(settings, std::move(parts));
  if (auto listening = server->listen(); !listening) return failure(listening.error());
  return server;
}

}  // namespace wend::server
