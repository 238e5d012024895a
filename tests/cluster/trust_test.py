"""Who may join a cluster, and what a worker may fetch."""

from cluster import ClubWeb, ClusterTest
from support import FREE_PORTS, NAMES, WEND, run


class Trust(ClusterTest):
    def test_off_loopback_the_cluster_port_refuses_to_start_without_tls(self):
        daemon = run(WEND, "serve", *FREE_PORTS, "--cluster", "0.0.0.0:0")
        self.assertEqual(daemon.returncode, 2)
        self.assertIn("needs mutual TLS", daemon.stderr)

    def test_a_key_that_does_not_fit_is_named(self):
        self.tls("other")
        config = self.write("bad.toml", self.tls("daemon").replace("daemon.key", "other.key"))
        daemon = run(WEND, "serve", *FREE_PORTS, "--cluster", "127.0.0.1:0", "--config", config)
        self.assertEqual(daemon.returncode, 2)
        self.assertIn("other.key", daemon.stderr)

    def test_settings_that_no_restart_would_mend_give_a_worker_status_2(self):
        config = self.write("bad.toml", self.tls("member").replace("member.key", "missing.key"))
        for arguments, cause in [
            (["--join", "nonsense"], "HOST:PORT"),
            (["--join", "0.0.0.0:0"], "needs mutual TLS"),
            (["--join", "127.0.0.1:0", "--config", config], "missing.key"),
        ]:
            worker = run(WEND, "worker", *arguments)
            self.assertEqual(worker.returncode, 2)
            self.assertIn(cause, worker.stderr)

    def test_only_a_worker_with_a_certificate_of_the_clusters_authority_joins(self):
        self.open_cluster(settings=self.tls("daemon"))
        # This one trusts the daemon, so that it is the daemon that refuses.
        stranger = self.tls("stranger", "others")
        with open(self.folder / "others" / "ca.pem", "a") as trusted:
            trusted.write((self.folder / "certificates" / "ca.pem").read_text())
        for worker in self.start_worker("stranger", stranger), self.start_worker("plain"):
            self.await_notice(worker, "cannot join")
        self.assertEqual(self.workers(), 0)
        self.join("member", settings=self.tls("member"))
        self.assert_whole(self.begin(self.own(ClubWeb()).query))

    def test_a_worker_takes_its_address_guard_from_the_daemon(self):
        self.open_cluster(allow=None)
        self.join("a")
        self.assertEqual(self.connect().ask(self.web.query(NAMES))[0], [])
        self.assertEqual(self.web.requests, [])
        self.assertEqual(self.daemon.metric('wend_node_[a-z_]*total{node="a"'), 1)
