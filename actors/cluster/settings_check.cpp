#include "actors/cluster/settings_check.hpp"

#include <openssl/ssl.h>

#include <memory>

#include "base/host_port.hpp"
#include "web/address.hpp"

namespace wend::actors {
namespace {

/// CAF ends the process over files that it cannot load, and says nothing of a certificate that peers will refuse.
Result<> check_certificates(const protocol::ClusterSettings& settings) {
  if (settings.ca.empty() || settings.certificate.empty() || settings.key.empty()) {
    return failure("the cluster's TLS needs all of ca, certificate and key");
  }
  const std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)> context(SSL_CTX_new(TLS_method()), SSL_CTX_free);
  SSL_CTX_set_default_passwd_cb(context.get(), [](char*, int, int, void*) { return 0; });
  if (SSL_CTX_load_verify_file(context.get(), settings.ca.c_str()) != 1) {
    return failure("the cluster's ca, " + settings.ca + ", is not a readable PEM certificate");
  }
  if (SSL_CTX_use_certificate_chain_file(context.get(), settings.certificate.c_str()) != 1) {
    return failure("the cluster's certificate, " + settings.certificate + ", is not a readable PEM certificate");
  }
  if (SSL_CTX_use_PrivateKey_file(context.get(), settings.key.c_str(), SSL_FILETYPE_PEM) != 1 ||
      SSL_CTX_check_private_key(context.get()) != 1) {
    return failure("the cluster's key, " + settings.key + ", is not the certificate's readable, unencrypted PEM key");
  }
  if (SSL_CTX_build_cert_chain(context.get(), 0) <= 0) {
    return failure("the cluster's certificate, " + settings.certificate + ", has expired or is not signed by its ca");
  }
  return {};
}

bool is_loopback(const std::string& host) {
  const auto address = web::Address::parse(host);
  if (!address) return host == "localhost";
  return web::Network::parse("127.0.0.0/8")->contains(*address) || web::Network::parse("::1")->contains(*address);
}

}  // namespace

Result<> check_cluster_settings(const protocol::ClusterSettings& settings, std::string_view address) {
  const auto place = HostPort::parse(address);
  if (!place) return failure("a cluster address is HOST:PORT, not " + std::string(address));
  const bool uses_tls = !settings.ca.empty() || !settings.certificate.empty() || !settings.key.empty();
  if (!uses_tls && !is_loopback(place->host)) {
    return failure("the cluster address " + std::string(address) +
                   " is not on loopback, so it needs mutual TLS: set ca, certificate and key in [cluster]");
  }
  return uses_tls ? check_certificates(settings) : Result<>();
}

}  // namespace wend::actors
