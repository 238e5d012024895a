// The files of deploy/, each put before the tool that reads it.
#include <gmock/gmock.h>

#include <filesystem>
#include <sstream>

#include "monitoring/metrics.hpp"
#include "tests/support/process.hpp"

namespace wend::monitoring {
namespace {

using ::testing::HasSubstr;
using testing::project_file;
using testing::read_file;
using testing::run;
using testing::ScratchFolder;

::testing::AssertionResult succeeds(const std::vector<std::string>& command) {
  const testing::Ended ended = run(command);
  return ::testing::AssertionResult(ended.status == 0) << ended.out << ended.err;
}

TEST(Deploy, PromtoolAcceptsBothConfigurations) {
  EXPECT_TRUE(succeeds({"promtool", "check", "config", project_file("deploy/prometheus/prometheus.yml")}));
  // The files that this one names exist only in its container.
  EXPECT_TRUE(
      succeeds({"promtool", "check", "config", "--syntax-only", project_file("deploy/compose/prometheus.yml")}));
}

TEST(Deploy, EachAlertFiresJustPastItsThresholdAndNotBefore) {
  EXPECT_TRUE(succeeds({"promtool", "test", "rules", project_file("tests/monitoring/alert_cases.yml")}));
}

TEST(Deploy, TheManualAndTheDashboardCoverTheCatalogue) {
  const std::string manual = read_file(project_file("docs/monitoring.md"));
  const std::string dashboard = read_file(project_file("deploy/grafana/dashboards/wend.json"));
  Metrics metrics;
  metrics.add_node("daemon");
  std::istringstream words(metrics.render());
  int families = 0;
  for (std::string word, name; words >> word;) {
    if (word != "TYPE" || !(words >> name)) continue;
    ++families;
    EXPECT_NE(manual.find("`" + name + "`"), std::string::npos) << name;
    EXPECT_TRUE(name.starts_with("process_") || dashboard.find(name) != std::string::npos) << name;
  }
  EXPECT_GT(families, 30);
}

TEST(Deploy, SystemdAcceptsTheUnitsAndRatesThemWellConfined) {
  const ScratchFolder folder;
  for (const std::string name : {"wend.service", "wend-worker.service"}) {
    // systemd-analyze wants the program to be installed.
    std::string text = read_file(project_file("deploy/systemd/" + name));
    const std::string_view program = "/usr/bin/wend";
    const std::string unit = folder.write(name, text.replace(text.find(program), program.size(), "/bin/true"));
    const testing::Ended verified = run({"systemd-analyze", "verify", "--man=no", unit});
    EXPECT_EQ(verified.status, 0);
    EXPECT_THAT(verified.err, ::testing::Not(HasSubstr(name)));
    EXPECT_TRUE(succeeds({"systemd-analyze", "security", "--offline=true", "--threshold=15", unit}));
  }
}

TEST(Deploy, CertificatesComeFromTheirOwnClustersAuthorityAlsoWhenAddedLater) {
  const ScratchFolder folder;
  const std::string make = project_file("deploy/make-certificates");
  ASSERT_TRUE(succeeds({make, folder.path("our cluster"), "daemon"}));
  ASSERT_TRUE(succeeds({make, folder.path("our cluster"), "worker-1"}));
  ASSERT_TRUE(succeeds({make, folder.path("theirs"), "worker-1"}));
  const auto trusted = [&](const char* purpose, const char* file) {
    return succeeds({"openssl", "verify", "-x509_strict", "-purpose", purpose, "-CAfile",
                     folder.path("our cluster/ca.pem"), folder.path(file)});
  };
  EXPECT_TRUE(trusted("sslserver", "our cluster/daemon.pem"));
  EXPECT_TRUE(trusted("sslclient", "our cluster/worker-1.pem"));
  EXPECT_FALSE(trusted("sslclient", "theirs/worker-1.pem"));
  EXPECT_EQ(std::filesystem::status(folder.path("theirs/ca.key")).permissions(), std::filesystem::perms{0600});
}

TEST(Deploy, NoKeyIsOverwrittenAndABadNameIsRefused) {
  const ScratchFolder folder;
  const std::string make = project_file("deploy/make-certificates");
  ASSERT_TRUE(succeeds({make, folder.path(), "daemon"}));
  const std::string key = read_file(folder.path("daemon.key"));
  for (const char* name : {"daemon", "ca", "../up", "a/CN=b"}) {
    const testing::Ended ended = run({make, folder.path(), "worker", name});
    EXPECT_NE(ended.status, 0);
    EXPECT_THAT(ended.err, HasSubstr(name));
  }
  EXPECT_EQ(read_file(folder.path("daemon.key")), key);
  EXPECT_FALSE(std::filesystem::exists(folder.path("worker.key")));
}

TEST(Deploy, EverySecretThatComposeNamesIsMade) {
  const ScratchFolder folder;
  ASSERT_TRUE(succeeds({project_file("deploy/compose/make-secrets"), folder.path("secrets")}));
  std::istringstream lines(read_file(project_file("deploy/compose.yaml")));
  int secrets = 0;
  for (std::string line; std::getline(lines, line);) {
    if (line.find("{file: ") == std::string::npos) continue;
    ++secrets;
    const std::size_t slash = line.rfind('/');
    EXPECT_NE(read_file(folder.path("secrets" + line.substr(slash, line.rfind('"') - slash))), "") << line;
  }
  EXPECT_GT(secrets, 0);
}

}  // namespace
}  // namespace wend::monitoring
