"""Slow links, containers, and look-ups that end the worker that makes them."""

import os
import shutil
import socket
import subprocess
import threading
import time

from cluster import ClusterTest
from support import ALL_NAMES, NAMES, eventually

AS_PROCESS_1 = ["unshare", *([] if os.geteuid() == 0 else ["--map-root-user"]), "--pid", "--fork", "--kill-child"]


class SlowLink:
    """Passes one connection on, and what the caller sends at 200 kB a second."""

    def __init__(self, target):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address = "127.0.0.1:%d" % self.listener.getsockname()[1]
        host, _, port = target.rpartition(":")
        threading.Thread(target=self.accept, args=((host, int(port)),), daemon=True).start()

    def accept(self, target):
        with self.listener.accept()[0] as near, socket.create_connection(target) as far:
            threading.Thread(target=self.copy, args=(far, near, 0), daemon=True).start()
            self.copy(near, far, 1 / 200_000)

    @staticmethod
    def copy(source, sink, seconds_a_byte):
        try:
            while piece := source.recv(10_000):
                sink.sendall(piece)
                time.sleep(seconds_a_byte * len(piece))
        except OSError:
            pass

    def close(self):
        self.listener.close()


class Hardship(ClusterTest):
    def test_a_worker_is_not_lost_while_one_message_takes_longer_than_silence_may(self):
        self.open_cluster()
        self.address = self.own(SlowLink(self.address)).address
        self.join("slow")
        name = "x" * 1_200_000
        self.web.pages["/alder"] = f'<> :name "{name}" .'
        self.assertTrue(self.begin(self.web.query(NAMES)).answer()[0] == ["birch", "cedar", name])
        self.assertEqual(self.daemon.metric("wend_workers_lost_total"), 0)

    def test_nodes_are_distinct_though_each_is_process_1_on_one_network(self):
        if not shutil.which("unshare") or subprocess.run([*AS_PROCESS_1, "true"], capture_output=True).returncode != 0:
            self.skipTest("this machine allows no process namespaces")
        self.open_cluster()
        self.join("a", "b", prefix=AS_PROCESS_1)
        self.assertEqual(self.begin(self.web.query(NAMES)).answer()[0], ALL_NAMES)
        self.assertEqual((self.workers(), self.daemon.metric("wend_workers_lost_total")), (2, 0))

    def test_a_look_up_that_has_cost_two_workers_is_not_left_to_the_daemon(self):
        self.open_cluster()
        workers = dict(zip("ab", self.join("a", "b")))
        self.web.pages["/start"] = "<> :lists </held> ."
        line = self.begin(self.web.query(NAMES))
        for asked in (1, 2):
            eventually(lambda: sum("/held" in str(request) for request in self.web.requests) == asked)
            holder = eventually(lambda: [name for name in workers if self.daemon.metric(
                f'wend_node_lookups[a-z_]*{{node="{name}"') > 0])[0]
            workers.pop(holder).process.kill()
        self.assertIn("2 workers were lost", line.receive("warning")["message"])
        self.assertFalse(line.answer()[1]["stats"]["complete"])
