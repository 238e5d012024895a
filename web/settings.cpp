#include "web/settings.hpp"

#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "base/machine.hpp"
#include "web/address.hpp"
#include "web/fields.hpp"
#include "web/limits.hpp"

namespace wend::web {

Result<> Settings::check() const {
  for (const auto& [name, value] : {std::pair<std::string, double>{"per_host", per_host},
                                    {"max_connections", max_connections},
                                    {"connect_timeout", connect_timeout},
                                    {"document_timeout", document_timeout},
                                    {"endpoint_timeout", endpoint_timeout}}) {
    if (!(value > 0)) return failure(name + " must be above 0");
  }
  if (!(host_rate == 0 || host_rate >= 0.001)) return failure("host_rate must be 0, or 0.001 at least");
  if (retries > limits::retries) return failure("retries must be " + std::to_string(limits::retries) + " at most");
  if (dereferencers > std::min(limits::dereferencers, max_connections)) {
    return failure("dereferencers must be " + std::to_string(limits::dereferencers) +
                   " at most, and not above max_connections");
  }
  if (!fits_in_field(contact)) return failure("the contact must be one line, without control characters");
  if (offline && cache_folder.empty()) return failure("offline needs a cache_folder");
  std::error_code ignored;
  if (!ca_file.empty() && (access(ca_file.c_str(), R_OK) != 0 || std::filesystem::is_directory(ca_file, ignored))) {
    return failure("cannot read the CA file " + ca_file);
  }
  return AddressGuard::allowing(allowed_networks).map([](const AddressGuard& /*usable*/) {});
}

Settings Settings::of_one_fetcher() const {
  // Half of the descriptors are left to clients and files.
  constexpr std::uint64_t own_descriptors = 8;
  const std::uint64_t parts = std::max(dereferencers, 1U);
  const std::uint64_t descriptors = std::max(machine_descriptors() / 2 / parts, own_descriptors) - own_descriptors;
  Settings part = *this;
  part.max_connections = static_cast<std::uint32_t>(
      std::max<std::uint64_t>(1, std::min(max_connections / parts, descriptors / limits::descriptors_a_connection)));
  return part;
}

}  // namespace wend::web
