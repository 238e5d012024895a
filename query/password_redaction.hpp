#pragma once

#include "protocol/answer.hpp"

namespace wend::query {

/// Takes the passwords out of the URLs in an event, such as those in a warning about a link from the web. Rows and
/// saved statements are data, and stay as they are.
void hide_passwords(protocol::Event& event);

}  // namespace wend::query
