#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>

/// The limits of this room that are not settings. docs/limits.md says what happens past each.
namespace wend::web::limits {

inline constexpr std::size_t header_bytes = std::size_t{256} << 10U;
/// Of an error page, a redirect or a picture, so much is read to keep the connection.
inline constexpr std::size_t unwanted_body_bytes = std::size_t{64} << 10U;

/// The bodies of all queries may take one such part of the process's memory, and so may the cache in memory.
inline constexpr unsigned memory_parts = 8;
inline constexpr std::uint64_t least_body_room = std::uint64_t{1} << 20U;
/// An owner need not report the bodies that it has consumed until they come to this much.
inline constexpr std::uint64_t unreported_body_bytes = least_body_room / 4;
/// A body never waits for room while it is smaller. Over HTTP/2 waiting costs a second request.
inline constexpr std::uint64_t small_body_bytes = std::uint64_t{64} << 10U;
inline constexpr std::uint64_t small_multiplexed_body_bytes = std::uint64_t{512} << 10U;

/// An owner with more than its share of the connections keeps them while one of its requests ends this often.
inline constexpr std::chrono::milliseconds hoarding_patience{100};
/// A connection takes so many descriptors while its host is being resolved.
inline constexpr unsigned descriptors_a_connection = 3;
inline constexpr std::uint32_t dereferencers = 64;
inline constexpr std::size_t cached_names = 2048;
inline constexpr std::chrono::seconds name_lifetime{60};

inline constexpr std::size_t robots_bytes = std::size_t{512} << 10U;
inline constexpr unsigned robots_redirects = 5;
inline constexpr std::size_t robots_memory = std::size_t{32} << 20U;
inline constexpr std::chrono::hours robots_lifetime{24};
inline constexpr std::chrono::seconds unreadable_robots_lifetime{10};

inline constexpr unsigned retries = 10;
inline constexpr std::chrono::milliseconds first_retry_delay{200};
/// A longer Retry-After is not waited for: the host is rested instead.
inline constexpr std::chrono::seconds awaited_retry_after{60};
inline constexpr std::chrono::hours obeyed_retry_after{24};
/// After a 429, whatever its Retry-After says.
inline constexpr std::chrono::seconds least_busy_pause{1};

/// So many failures in a row rest a host. The likelier one is the fault of a single document, the more it takes.
inline constexpr unsigned unreachable_streak = 10;
inline constexpr unsigned busy_streak = 20;
inline constexpr unsigned error_streak = 50;
inline constexpr unsigned faulty_document_streak = 500;
inline constexpr std::chrono::seconds first_rest{1};
/// Requests wait through rests up to this one, so a server that restarts costs no document.
inline constexpr std::chrono::seconds awaited_rest{4};
inline constexpr std::chrono::seconds longest_rest{600};

inline constexpr std::size_t logins = 1000;
/// So often a request is sent again to answer a 401.
inline constexpr unsigned login_repeats = 4;
/// On the way to a WebID's profile, or to its issuer's configuration.
inline constexpr std::uint8_t login_redirects = 5;
inline constexpr std::size_t login_document_bytes = std::size_t{4} << 20U;
/// After a failure to log in, before the next try.
inline constexpr std::chrono::seconds login_pause{10};
inline constexpr std::chrono::minutes profile_lifetime{10};
/// A token is renewed so long before it ends, or halfway if that is later.
inline constexpr std::chrono::seconds token_renewal{60};
inline constexpr std::chrono::seconds assumed_token_lifetime{300};
/// For the logins that no running query uses, each of which counts as `login_session_bytes`.
inline constexpr std::size_t login_memory = std::size_t{16} << 20U;
inline constexpr std::size_t login_session_bytes = std::size_t{16} << 10U;
inline constexpr std::size_t nonce_memory = std::size_t{8} << 10U;

/// A response is not cached if it would take more than one such part of the cache.
inline constexpr unsigned cache_parts = 4;
inline constexpr std::chrono::milliseconds cache_lock_wait{1000};

/// Unused connections are closed, and quiet hosts forgotten, this often.
inline constexpr std::chrono::seconds tidy_interval{60};

}  // namespace wend::web::limits
