// HTTPS, HTTP/2 and proxies, against Debian's nginx.
#include <filesystem>
#include <set>

#include "tests/web/fetching.hpp"

namespace wend::web {
namespace {

/// One port speaks TLS and HTTP/2, with a certificate for 127.0.0.1 alone. The other is a forward proxy to `origin`.
class Nginx : public ::testing::Test {
 protected:
  void SetUp() override {
    const testing::Ended made =
        testing::run({"openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=nginx", "-addext",
                      "subjectAltName=IP:127.0.0.1", "-keyout", folder.path("key.pem"), "-out", certificate});
    ASSERT_EQ(made.status, 0) << made.err;
    const std::string configuration = R"(
      daemon off; master_process off; pid pid; events {}
      http {
        client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
        access_log off; default_type text/turtle; gzip on; gzip_types text/turtle; gzip_min_length 1;
        server {
          listen 127.0.0.1:)" + secure_port +
                                      " ssl http2; listen 127.0.0.2:" + secure_port + R"( ssl http2;
          ssl_certificate certificate.pem; ssl_certificate_key key.pem; ssl_protocols TLSv1.3; keepalive_requests 100;
          location / { return 200 "# $server_protocol $connection"; }
          location /files/ { root .; }
        }
        server {
          listen 127.0.0.1:)" + plain_port +
                                      R"(;
          location /files/ { root .; }
        }
        server {
          listen 127.0.0.1:)" + proxy_port +
                                      R"(;
          location / { proxy_pass )" + origin.url() +
                                      R"(; proxy_set_header Asked $request; }
        }
      })";
    nginx.emplace(std::vector<std::string>{"/usr/sbin/nginx", "-e", "stderr", "-p", folder.path(), "-c",
                                           folder.write("nginx.conf", configuration)});
    for (const std::string& port : {secure_port, plain_port, proxy_port})
      nginx->wait_for_port(static_cast<std::uint16_t>(std::stoi(port)));
  }

  ScratchFolder folder;
  HttpServer origin{always(HttpReply::turtle(a_triple))};
  const std::string certificate = folder.path("certificate.pem");
  const std::string secure_port = std::to_string(testing::free_port()),
                    plain_port = std::to_string(testing::free_port()),
                    proxy_port = std::to_string(testing::free_port());
  const std::string secure = "https://127.0.0.1:" + secure_port, proxy = "http://127.0.0.1:" + proxy_port;
  std::optional<testing::Process> nginx;
};

TEST_F(Nginx, ACertificateMustComeFromTheCaAndNameTheHost) {
  EXPECT_EQ(Fetching({.ca_file = certificate}).get(secure + "/").status, 200);
  for (const Response& refused : {Fetching().get(secure + "/"),
                                  Fetching({.ca_file = certificate}).get("https://127.0.0.2:" + secure_port + "/")}) {
    EXPECT_EQ(refused.outcome, Outcome::failed);
    EXPECT_THAT(refused.error, HasSubstr("certificate"));
    EXPECT_EQ(refused.requests, 0);
  }
}

TEST_F(Nginx, RequestsShareOneHttp2Connection) {
  std::set<std::string> bodies;
  for (const Response& response : Fetching({.ca_file = certificate}).get_numbered(secure + "/", 50))
    bodies.insert(response.body);
  EXPECT_THAT(bodies, ElementsAre(HasSubstr("HTTP/2.0")));
}

TEST_F(Nginx, NothingIsLostWhenTheServerRetiresItsHttp2Connections) {
  for (const Response& response : Fetching({.ca_file = certificate}).get_numbered(secure + "/", 1000)) {
    ASSERT_EQ(response.status, 200) << response.error;
    ASSERT_THAT(response.body, HasSubstr("HTTP/2.0"));
  }
}

TEST_F(Nginx, LargeAndDroppedBodiesShareAConnectionAndAreRevalidated) {
  std::string document;
  for (int i = 0; i < 50'000; ++i) document += "<#" + std::to_string(i) + "> a <#Thing> .\n";
  std::filesystem::create_directory(folder.path("files"));
  folder.write("files/document", document);
  folder.write("files/film", "RIFF" + document);
  Fetching web({.ca_file = certificate, .document_timeout = 20, .retries = 0, .memory_cache_size = 1U << 26U});
  std::vector<std::uint32_t> ids(24);
  for (std::size_t i = 0; i < ids.size(); ++i) {
    ids[i] = web.submit({.url = secure + (i % 2 == 0 ? "/files/document?" : "/files/film?") + std::to_string(i)});
  }
  for (std::size_t i = 0; i < ids.size(); ++i) {
    const Response response = web.await(ids[i]);
    EXPECT_EQ(response.outcome, i % 2 == 0 ? Outcome::answered : Outcome::not_rdf) << i << response.error;
    EXPECT_TRUE(i % 2 != 0 || response.body == document) << i;
  }
  const Response again = web.get(secure + "/files/document?0");
  EXPECT_EQ(again.cache, CacheUse::revalidated);
  EXPECT_TRUE(again.body == document);
}

TEST_F(Nginx, CompressedBodiesThatWaitForRoomComeWhole) {
  std::string document;
  for (int i = 0; i < 100'000; ++i) document += "<#" + std::to_string(i) + "> a <#Thing> .\n";
  std::filesystem::create_directory(folder.path("files"));
  folder.write("files/document", document);
  // Over HTTP/2 one that has no room is asked for a second time.
  for (const auto& [site, most_requests] : {std::pair{"http://127.0.0.1:" + plain_port, 1}, {secure, 2}}) {
    Fetching web({.ca_file = certificate, .retries = 0});
    for (const Response& response : web.consume_numbered(site + "/files/document?", 12)) {
      EXPECT_TRUE(response.outcome == Outcome::answered && response.body == document) << site << response.error;
      EXPECT_LE(response.requests, most_requests);
    }
  }
}

TEST_F(Nginx, TheProxyVariablesAreObeyed) {
  const auto asked_of_proxy = [&](const std::map<std::string, std::string>& variables) {
    EXPECT_EQ(Fetching({}, variables).get(origin.url("/a")).body, a_triple);
    return origin.requests().back().header("asked");
  };
  for (const char* name : {"http_proxy", "HTTP_PROXY", "all_proxy"}) {
    EXPECT_EQ(asked_of_proxy({{name, proxy}}), "GET " + origin.url("/a") + " HTTP/1.1") << name;
  }
  EXPECT_EQ(asked_of_proxy({{"https_proxy", proxy}}), "");
  EXPECT_EQ(asked_of_proxy({{"http_proxy", proxy}, {"no_proxy", "127.0.0.0/8"}}), "");
}

TEST(ProxyVariables, UnderCgiTheOneThatARequestCanSetIsNotObeyed) {
  const HttpServer site(always({})), proxy(always({}));
  Fetching({}, {{"HTTP_PROXY", proxy.url()}}).get(site.url("/plain"));
  Fetching({}, {{"HTTP_PROXY", proxy.url()}, {"REQUEST_METHOD", "GET"}}).get(site.url("/cgi"));
  EXPECT_THAT(proxy.targets(), ElementsAre(site.url("/plain")));
  EXPECT_THAT(site.targets(), ElementsAre("/cgi"));
}

TEST_F(Nginx, AProxyIsNoWayRoundTheGuard) {
  Fetching guarded({.guard_addresses = true}, {{"http_proxy", proxy}});
  for (const std::string& url : {origin.url("/a"), "http://localhost:" + std::to_string(origin.port()) + "/a"}) {
    EXPECT_EQ(guarded.get(url).outcome, Outcome::refused) << url;
  }
  EXPECT_EQ(origin.connections(), 0);

  // The proxy's own address need not be allowed.
  HttpServer allowed({}, "127.0.0.2");
  Fetching web({.guard_addresses = true, .allowed_networks = {"127.0.0.2"}}, {{"http_proxy", proxy}});
  EXPECT_EQ(web.get(allowed.url("/a")).body, a_triple);
  EXPECT_EQ(allowed.connections(), 0);
}

// nginx makes no tunnels, so a scripted server plays the proxy.
TEST(Tunnels, UnderTheGuardAProxyIsGivenTheJudgedAddressAndNotTheName) {
  HttpServer proxy(always(HttpReply::error(403))), site;
  const std::string port = ":" + std::to_string(site.port());
  Fetching web({.guard_addresses = true, .allowed_networks = {"127.0.0.1"}, .retries = 0},
               {{"all_proxy", proxy.url()}});
  for (const std::string scheme : {"http", "https"}) {
    EXPECT_THAT(web.get((scheme + "://localhost").append(port).append("/")).error, HasSubstr("403"));
    EXPECT_EQ(proxy.requests().back().method, "CONNECT");
    EXPECT_EQ(proxy.requests().back().target, "127.0.0.1" + port);
  }
  EXPECT_EQ(site.connections(), 0);
}

TEST(Tunnels, AProxySeesNoCredentialOfAnHttpsOriginAndItsPasswordIsNeverQuoted) {
  HttpServer proxy(always(HttpReply::error(407))), site;
  const std::string url = "https://127.0.0.1:" + std::to_string(site.port()) + "/";
  for (const std::string scheme : {"http", "nonsense"}) {
    Fetching web({.retries = 0}, {{"https_proxy", scheme + "://me:hidden@127.0.0.1:" + std::to_string(proxy.port())}});
    const Response response = web.get(url, {.credentials = {{url, {"X-Key", "secret"}}}});
    EXPECT_EQ(response.outcome, Outcome::failed);
    EXPECT_THAT(response.error, Not(HasSubstr("hidden")));
  }
  EXPECT_EQ(proxy.requests().at(0).header("proxy-authorization"), "Basic bWU6aGlkZGVu");
  EXPECT_EQ(proxy.requests().at(0).header("x-key"), "");
}

}  // namespace
}  // namespace wend::web
