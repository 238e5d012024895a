#include <gmock/gmock.h>

#include <random>

#include "web/auth/digest.hpp"
#include "web/auth/url_passwords.hpp"

namespace wend::web {
namespace {

std::vector<Challenge> offered(std::string value) { return challenges_in({{"www-authenticate", std::move(value)}}); }

TEST(Challenges, CommasSeparateBothSchemesAndParameters) {
  const auto challenges = offered(R"(Negotiate abc==, Basic realm = "a, b",charset=UTF-8, DPoP, digest Nonce="\"n")");
  ASSERT_EQ(challenges.size(), 4U);
  EXPECT_EQ(challenges[1].parameter("realm"), "a, b");
  EXPECT_EQ(challenges[1].parameter("charset"), "UTF-8");
  EXPECT_EQ(challenges[2].scheme, "dpop");
  EXPECT_EQ(challenges[3].parameter("nonce"), "\"n");
}

TEST(Digest, AnUnknownKindIsNotAnswered) {
  for (const char* value : {"Digest algorithm=SHA-3", R"(Digest qop="auth-conf")", "Digest nonce=\"a\rb\"", "Basic"}) {
    EXPECT_FALSE(DigestChallenge::from(offered(value).at(0))) << value;
  }
}

TEST(UrlPasswords, OnlyTheUserAndThePasswordAreLeftOut) {
  EXPECT_EQ(without_passwords("<HTTP://a:p@ss@h/x@y>, https://b@h?u=http://c:d@i and ftp://e:f@j http://k/ l@m"),
            "<HTTP://h/x@y>, https://h?u=http://i and ftp://e:f@j http://k/ l@m");
}

TEST(UrlPasswords, OneThatWasNotEscapedIsFoundToo) {
  EXPECT_EQ(without_passwords("http://a:p#s/s?@h/x,http://b:q@i http://j:80/k@l http://[::1]/m@n"),
            "http://h/x,http://i http://j:80/k@l http://[::1]/m@n");
}

TEST(UrlPasswords, NoTextKeepsOne) {
  const std::vector<std::string> pieces{"http://", "https://u:secret@", "://", "@", "/", ":", " ", "<", "h", "http"};
  std::mt19937 random(1);
  for (int round = 0; round < 5000; ++round) {
    std::string text;
    for (int i = 0; i < 8; ++i) text += pieces[random() % pieces.size()];
    ASSERT_THAT(without_passwords(text), ::testing::Not(::testing::HasSubstr("://u:secret@"))) << text;
  }
}

TEST(UrlPasswords, EachIsForItsOwnUrlFirstAndThenForItsOrigin) {
  UrlLogins found;
  std::string one = "http://a:p%40 w@H:80/one?x=1", other = "http://b:q@h/other";
  found.take(one);
  found.take(other);
  EXPECT_EQ(one, "http://H:80/one?x=1");
  std::vector<Login> logins;
  ASSERT_TRUE(found.add_to(logins));
  EXPECT_EQ(logins, (std::vector<Login>{
                        {"http://h/one", "a", "p@ w"}, {"http://h/other", "b", "q"}, {"http://h/", "a", "p@ w"}}));

  std::string again = "http://c:r@h/other";
  found.take(again);
  EXPECT_EQ(found.add_to(logins), failure("two different passwords are given for http://h/other"));
}

}  // namespace
}  // namespace wend::web
