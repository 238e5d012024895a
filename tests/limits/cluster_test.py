"""How long a worker is waited for, and how often a query runs again."""

import itertools
import signal
import subprocess

from cluster import ClusterTest
from support import HELD, PATIENCE, eventually, numbers
from trial import LimitTest, Stopwatch, either_side_of


class Workers(ClusterTest):
    def test_one_is_lost_after_four_seconds_of_silence(self):
        self.open_cluster()
        worker, = self.join("a")
        stopwatch = Stopwatch()
        worker.process.send_signal(signal.SIGSTOP)
        self.await_workers(0)
        self.assertGreaterEqual(stopwatch.seconds, 3)  # Its last heartbeat came a moment before.

    def test_one_that_drains_exits_after_thirty_seconds_and_its_work_goes_to_others(self):
        self.open_cluster(settings="[web]\ndocument_timeout = 600")
        worker, = self.join("a")
        line = self.begin(self.web.query(HELD))
        line.receive("rows")
        eventually(lambda: "/held" in self.web.requests)
        stopwatch = Stopwatch()
        worker.terminate()
        self.assertEqual(worker.process.wait(PATIENCE), 0)
        self.assertGreaterEqual(stopwatch.seconds, 30)
        self.web.release.set()
        names, finished = line.answer()
        self.assertEqual((names, finished["complete"]), (["dogwood"], True))

    @either_side_of(64)
    def test_a_name_is_cut_after_64_bytes(self, size, _):
        self.open_cluster()
        self.join("x" * size)
        self.await_notice(self.daemon, f"the worker {'x' * 64} has joined")


class Runs(ClusterTest, LimitTest):
    def setUp(self):
        """A query keeps the daemon busy, so that the next is placed on a worker."""
        super().setUp()
        self.open_cluster(settings="[web]\ndocument_timeout = 600")
        self.begin(self.web.query(HELD)).receive("rows")

    def await_query_on(self, name):
        eventually(lambda: self.daemon.metric(f'wend_node_queries{{node="{name}"') == 1)

    @either_side_of(3)
    def test_a_query_runs_four_times(self, losses, within):
        worker, = self.join("w0")
        line = self.begin(self.web.query(HELD))
        for lost in range(losses):
            self.await_query_on(f"w{lost}")
            successor, = self.join(f"w{lost + 1}")
            worker.process.kill()
            self.await_workers(1)
            worker = successor
        self.web.release.set()
        names, finished = line.answer()
        if within:
            self.assertEqual((names, finished["complete"]), (["alder", "dogwood"], True))
        else:
            self.assertEqual((finished["ending"], finished["message"]), ("failed", "the query has lost 4 workers"))

    @either_side_of(2_000_000)
    def test_it_runs_again_after_two_million_rows(self, rows, within):
        worker, = self.join("a")
        one_more = "" if within else "UNION { BIND('more' AS ?d0) }"
        text = "SELECT * { { VALUES ?half { 0 1 } {%s} } %s UNION { </held> :name ?d0 } }" % (numbers(6), one_more)
        query = self.start_query(text, "--connect", self.daemon.address, "--quiet",
                                 stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")
        self.assertEqual(sum(1 for _ in itertools.islice(query.stdout, 1 + rows)), 1 + rows)
        worker.process.kill()
        self.await_workers(0)
        self.web.release.set()
        self.assertIn("dogwood" if within else "is lost", query.stdout.read())
        self.assertEqual(query.wait(PATIENCE), 0 if within else 1)
