"""Workers join, leave and are lost in the middle of queries."""

import signal

from cluster import ClubWeb, ClusterTest
from support import HELD, PATIENCE


class Faults(ClusterTest):
    def setUp(self):
        super().setUp()
        self.clubs = self.own(ClubWeb())
        self.open_cluster("--per-host", "3", settings="[web]\nmemory_cache_size = 0")

    def begin_and_hold(self, **options):
        self.clubs.allow(100)
        line = self.begin(self.clubs.query, **options)
        self.clubs.await_hold()
        return line

    def fetched_by(self, node):
        return self.daemon.metric(f'wend_node_[a-z_]*total{{node="{node}"')

    def test_workers_do_all_the_fetching_and_each_document_once(self):
        self.join("a", "b")
        self.assert_whole(self.begin(self.clubs.query))
        self.assertEqual(len(self.clubs.requests), len(set(self.clubs.requests)))
        self.assertEqual(self.fetched_by("daemon"), 0)
        self.assertGreater(min(self.fetched_by("a"), self.fetched_by("b")), 0)

    def lose_one(self, how, **options):
        victim, _ = self.join("a", "b")
        line = self.begin_and_hold(**options)
        victim.process.send_signal(how)
        self.await_workers(1)
        self.clubs.allow()
        return victim, line

    def test_a_killed_worker_costs_no_row(self):
        self.assert_whole(self.lose_one(signal.SIGKILL)[1])
        self.assertGreater(self.daemon.metric("wend_lookups_reassigned_total"), 0)

    def test_a_frozen_worker_costs_no_row_and_joins_again_when_it_thaws(self):
        victim, line = self.lose_one(signal.SIGSTOP)
        victim.process.send_signal(signal.SIGCONT)
        self.assert_whole(line)
        self.await_workers(2)
        self.assert_whole(self.begin(self.clubs.query))

    def assert_promise_kept(self, line):
        names, finished = line.answer()
        self.assertEqual(len(names), len(set(names) & set(ClubWeb.NAMES)))
        self.assertGreaterEqual(len(names), 0.95 * len(ClubWeb.NAMES))
        self.assertLess(finished["stats"]["estimated_recall"], 1)

    def test_adaptive_mode_keeps_its_promise_when_a_worker_is_killed(self):
        self.assert_promise_kept(self.lose_one(signal.SIGKILL, mode="adaptive")[1])

    def test_adaptive_mode_keeps_its_promise_when_a_worker_freezes(self):
        self.assert_promise_kept(self.lose_one(signal.SIGSTOP, mode="adaptive")[1])

    def test_workers_that_join_take_hosts_over_within_the_limit_for_each_host(self):
        exact = self.begin_and_hold()
        adaptive = self.begin(self.clubs.query, mode="adaptive")
        self.join("a", "b")
        self.clubs.allow(200)
        self.clubs.await_hold()
        self.join("c")
        self.clubs.allow()
        self.assert_whole(exact)
        self.assert_promise_kept(adaptive)
        self.assertGreater(self.fetched_by("a"), 0)
        self.assertEqual(self.clubs.peak, 3)

    def test_the_daemon_carries_on_alone(self):
        worker, = self.join("a")
        line = self.begin_and_hold()
        worker.process.kill()
        self.clubs.allow()
        self.assert_whole(line)

    def test_sigterm_drains_a_worker(self):
        worker, _ = self.join("a", "b")
        line = self.begin_and_hold()
        worker.terminate()
        self.await_notice(worker, "draining")
        self.clubs.allow()
        self.assertEqual(worker.process.wait(PATIENCE), 0)
        self.assert_whole(line)
        self.assertEqual(len(self.clubs.requests), len(set(self.clubs.requests)))

    def lose_coordinator(self, query):
        """The first query is placed on the daemon, and so the second on the worker. Gives its first rows too."""
        worker, = self.join("a")
        self.begin(self.web.query(HELD)).receive("rows")
        self.clubs.allow(100)
        line = self.begin(query)
        first = [row[0]["value"] for row in line.receive("rows")["rows"]]
        worker.process.kill()
        self.await_workers(0)
        self.clubs.allow()
        rest, finished = line.answer()
        return sorted(first + rest), finished

    def test_a_query_whose_coordinator_is_lost_runs_again_and_repeats_no_row(self):
        names, finished = self.lose_coordinator(self.clubs.query)
        self.assertEqual(names, ClubWeb.NAMES)
        self.assertEqual(finished["stats"]["rows"], len(names))

    def test_one_that_cannot_be_repeated_ends_with_an_error(self):
        _, finished = self.lose_coordinator(self.clubs.query + " LIMIT 200")
        self.assertIn("worker that ran the query is lost", finished["message"])

    def test_a_worker_waits_for_its_daemon_to_come_back(self):
        worker, = self.join("a")
        self.daemon.close()
        self.await_notice(worker, "cannot join")
        self.open_cluster(address=self.address)
        self.await_workers(1)
        self.assert_whole(self.begin(self.clubs.query))
