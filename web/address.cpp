#include "web/address.hpp"

#include <arpa/inet.h>

#include <algorithm>
#include <charconv>

#include "base/text.hpp"

namespace wend::web {
namespace {

constexpr Address v4_space{{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xff, 0xff}};
constexpr std::size_t v4_offset = 12;

bool lies_in(const Address& address, std::initializer_list<std::string_view> networks) {
  return std::ranges::any_of(networks, [&](std::string_view text) { return Network::parse(text)->contains(address); });
}

Address embedded_v4(const Address& address, std::size_t offset) {
  Address embedded = v4_space;
  std::copy_n(&address.bytes[offset], 4, &embedded.bytes[v4_offset]);
  return embedded;
}

}  // namespace

std::optional<Address> Address::parse(std::string_view text) {
  const std::string terminated(text);
  Address address = v4_space;
  if (inet_pton(AF_INET, terminated.c_str(), &address.bytes[v4_offset]) == 1) return address;
  if (inet_pton(AF_INET6, terminated.c_str(), address.bytes.data()) == 1) return address;
  return std::nullopt;
}

bool Address::is_v4() const { return std::equal(bytes.begin(), bytes.begin() + v4_offset, v4_space.bytes.begin()); }

std::optional<Network> Network::parse(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto base = Address::parse(text.substr(0, slash));
  if (!base) return std::nullopt;
  if (slash == std::string_view::npos) return Network{*base};

  std::uint8_t bits = 0;
  const char* const end = text.data() + text.size();
  const auto read = std::from_chars(text.data() + slash + 1, end, bits);
  const unsigned prefix_bits = bits + (text.find(':') == std::string_view::npos ? 96U : 0U);
  if (read.ec != std::errc{} || read.ptr != end || prefix_bits > 128) return std::nullopt;
  return Network{*base, prefix_bits};
}

bool Network::contains(const Address& address) const {
  if (address.is_v4() != base.is_v4()) return false;
  for (unsigned bit = 0; bit < prefix_bits; ++bit) {
    if (((address.bytes[bit / 8] ^ base.bytes[bit / 8]) & (0x80U >> (bit % 8))) != 0) return false;
  }
  return true;
}

bool is_public(const Address& address) {
  if (address.is_v4()) {
    return !lies_in(address, {"0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16",
                              "172.16.0.0/12", "192.0.0.0/24", "192.0.2.0/24", "192.88.99.0/24", "192.168.0.0/16",
                              "198.18.0.0/15", "198.51.100.0/24", "203.0.113.0/24", "224.0.0.0/3"});
  }
  if (lies_in(address, {"64:ff9b::/96"})) return is_public(embedded_v4(address, v4_offset));
  if (lies_in(address, {"2002::/16"})) return is_public(embedded_v4(address, 2));
  return lies_in(address, {"2000::/3"}) && !lies_in(address, {"2001::/23", "2001:db8::/32", "3fff::/20"});
}

Result<AddressGuard> AddressGuard::allowing(const std::vector<std::string>& networks) {
  AddressGuard guard;
  guard.active_ = true;
  for (const std::string& text : networks) {
    const auto network = Network::parse(text);
    if (!network) return failure("the allowed network \"" + printable(text) + "\" is not a CIDR block like 10.0.0.0/8");
    guard.allowed_.push_back(*network);
  }
  return guard;
}

bool AddressGuard::permits(std::string_view address) const {
  if (!active_) return true;
  const auto parsed = Address::parse(address);
  if (!parsed) return false;
  return std::ranges::any_of(allowed_, [&](const Network& network) { return network.contains(*parsed); }) ||
         is_public(*parsed);
}

}  // namespace wend::web
