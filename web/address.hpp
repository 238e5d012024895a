#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/result.hpp"

namespace wend::web {

/// An IP address. One of IPv4 is held in its IPv6-mapped form, so both spellings are the same address.
struct Address {
  std::array<std::uint8_t, 16> bytes{};

  static std::optional<Address> parse(std::string_view text);
  [[nodiscard]] bool is_v4() const;
};

/// A CIDR block.
struct Network {
  Address base;
  unsigned prefix_bits = 128;  ///< Of the IPv6 form.

  /// "10.0.0.0/8", "fd00::/8", or a single address.
  static std::optional<Network> parse(std::string_view text);
  [[nodiscard]] bool contains(const Address& address) const;
};

/// Whether IANA's registries of special-purpose addresses leave it to the Internet at large. An IPv6 address that only
/// carries an IPv4 one (NAT64, 6to4) is judged by that.
bool is_public(const Address& address);

/// Decides which addresses may be connected to. The default one lets all through.
class AddressGuard {
 public:
  /// Lets only public addresses and these CIDR blocks through.
  static Result<AddressGuard> allowing(const std::vector<std::string>& networks);

  [[nodiscard]] bool active() const { return active_; }
  /// An active guard permits nothing that is not an address.
  [[nodiscard]] bool permits(std::string_view address) const;

 private:
  bool active_ = false;
  std::vector<Network> allowed_;
};

}  // namespace wend::web
