"""A worker in a network namespace of its own is cut off from its daemon, and the cut heals.

The test runs itself again inside a new namespace, so the machine's own network is never touched.
"""

import os
import shutil
import subprocess
import sys

from cluster import HOSTS, ClubWeb, ClusterTest
from support import PATIENCE, eventually

INSIDE = "WEND_TEST_IN_NAMESPACE"
UNSHARE = ["unshare", "--net"] if os.geteuid() == 0 else ["unshare", "--map-root-user", "--net"]
CUT = "add table inet cut; add chain inet cut {0} {{ type filter hook {0} priority 0; policy drop; }}"

os.environ["PATH"] += ":/usr/sbin"


def shell(*command):
    subprocess.run(command, check=True, timeout=PATIENCE)


def may_make_namespaces():
    probe = "ip link add name here type veth peer name there && nft add table inet probe"
    command = [*UNSHARE, "sh", "-c", probe]
    return shutil.which("unshare") and subprocess.run(command, capture_output=True).returncode == 0


class Partition(ClusterTest):
    def test_a_partition_costs_no_row_and_heals(self):
        if INSIDE in os.environ:
            return self.cut_and_heal()
        if not may_make_namespaces():
            self.skipTest("this machine allows no network namespaces with veth and nftables")
        again = [*UNSHARE, sys.executable, "-B", "-m", "unittest", __name__]
        self.assertEqual(subprocess.run(again, env={**os.environ, INSIDE: "1"}).returncode, 0)

    def setUp(self):
        if INSIDE in os.environ:
            shell("ip", "link", "set", "lo", "up")
        super().setUp()

    def make_other_machine(self):
        """Returns the words that run a command there."""
        holder = subprocess.Popen(["unshare", "--net", "sleep", "600"])
        self.addCleanup(holder.wait)
        self.addCleanup(holder.kill)
        eventually(lambda: os.readlink(f"/proc/{holder.pid}/ns/net") != os.readlink("/proc/self/ns/net"))
        there = ["nsenter", "--target", str(holder.pid), "--net"]
        shell(*f"ip link add name here up type veth peer name there netns {holder.pid}".split())
        for host in range(HOSTS):
            shell("ip", "address", "add", f"10.77.0.{host + 1}/24", "dev", "here")
        shell(*there, "ip", "address", "add", "10.77.0.100/24", "dev", "there")
        shell(*there, "ip", "link", "set", "there", "up")
        return there

    def cut_and_heal(self):
        there = self.make_other_machine()
        clubs = self.own(ClubWeb("10.77.0"))
        self.open_cluster("--only-host", "10.77.0.*", address="10.77.0.1:0", allow="10.77.0.0/24",
                          settings=self.tls("daemon"))
        worker, = self.join("far", settings=self.tls("far"), prefix=there)
        clubs.allow(100)
        line = self.begin(clubs.query)
        clubs.await_hold()

        shell(*there, "nft", CUT.format("input") + "; " + CUT.format("output"))
        clubs.allow()
        self.assert_whole(line)
        self.assertEqual(self.workers(), 0)
        self.await_notice(worker, "the daemon is lost")

        shell(*there, "nft", "delete table inet cut")
        self.await_workers(1)
        self.assert_whole(self.begin(clubs.query))
        self.assertGreater(self.daemon.metric('wend_node_[a-z_]*total{node="far"'), 0)
