#include "web/redirects.hpp"

#include <gtest/gtest.h>

namespace wend::web {
namespace {

TEST(RedirectChain, ResolvesEachLocationAndEndsAtItsLimit) {
  RedirectChain chain(2);
  EXPECT_EQ(chain.follow("http://a.example/x/y", "z").value_or(""), "http://a.example/x/z");
  EXPECT_EQ(chain.follow("http://a.example/x/z", "//b.example/").value_or(""), "http://b.example/");
  EXPECT_FALSE(chain.follow("http://b.example/", "/again"));
}

TEST(RedirectChain, ALoginNeverLeavesTls) {
  RedirectChain chain(5);
  EXPECT_TRUE(chain.follow_keeping_tls("http://a.example/", "https://a.example/"));
  EXPECT_TRUE(chain.follow_keeping_tls("https://a.example/", "https://b.example/"));
  EXPECT_FALSE(chain.follow_keeping_tls("https://b.example/", "http://b.example/"));
}

}  // namespace
}  // namespace wend::web
