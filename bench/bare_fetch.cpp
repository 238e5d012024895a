// The least that any engine must do for a list of documents: it knows every URL beforehand, and reads no byte of them.
// Usage: bare_fetch IN_FLIGHT < URLS
#include <curl/curl.h>

#include <iostream>
#include <string>

namespace {

std::size_t discard(char* /*bytes*/, std::size_t size, std::size_t count, void* /*context*/) { return size * count; }

/// Gives `transfer` the next URL of standard input, or ends it if there is none. Returns whether it goes on.
bool reuse(CURLM* transfers, CURL* transfer) {
  std::string url;
  if (!std::getline(std::cin, url)) {
    curl_easy_cleanup(transfer);
    return false;
  }
  curl_easy_setopt(transfer, CURLOPT_URL, url.c_str());
  curl_multi_add_handle(transfers, transfer);
  return true;
}

CURL* new_transfer() {
  CURL* transfer = curl_easy_init();
  curl_easy_setopt(transfer, CURLOPT_WRITEFUNCTION, discard);
  curl_easy_setopt(transfer, CURLOPT_FAILONERROR, 1L);
  return transfer;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "Usage: bare_fetch IN_FLIGHT < URLS\n";
    return 2;
  }
  std::ios::sync_with_stdio(false);
  CURLM* transfers = curl_multi_init();
  const int most = std::stoi(argv[1]);
  int in_flight = 0;
  while (in_flight < most && reuse(transfers, new_transfer())) ++in_flight;

  int failures = 0;
  while (in_flight > 0) {
    int remaining = 0;
    curl_multi_poll(transfers, nullptr, 0, 1000, nullptr);
    curl_multi_perform(transfers, &remaining);
    while (const CURLMsg* ended = curl_multi_info_read(transfers, &remaining)) {
      CURL* transfer = ended->easy_handle;
      if (ended->data.result != CURLE_OK) ++failures;
      curl_multi_remove_handle(transfers, transfer);
      if (!reuse(transfers, transfer)) --in_flight;
    }
  }
  curl_multi_cleanup(transfers);
  if (failures > 0) std::cerr << failures << " requests failed\n";
  return failures == 0 ? 0 : 1;
}
