#!/usr/bin/env python3
"""Documents a second with one worker and with three, on a slow web of many hosts, with each node's connections capped.

Then the CPU time that a document costs a worker and the daemon, on a web with no latency.
"""

import argparse
import contextlib
import json
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import harness


def logged(log: Path, text: str, count: int = 1) -> dict[str, str]:
    """Waits for so many entries that hold the text, and returns the last."""
    deadline = time.monotonic() + 60
    while len(lines := [line for line in log.read_text().split("\n")[:-1] if text in line]) < count:
        if time.monotonic() > deadline:
            raise SystemExit(log.read_text())
        time.sleep(0.05)
    return dict(json.loads(lines[-1]))


@contextlib.contextmanager
def cluster(workers: int, connections: int) -> Iterator[tuple[str, list[int]]]:
    """Gives the daemon's address, and the process ids of the daemon and its workers."""
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        def start(name: str, *arguments: str) -> int:
            errors = stack.enter_context(open(Path(folder, name), "w"))
            process = stack.enter_context(subprocess.Popen([harness.WEND, *arguments], stderr=errors))
            stack.callback(process.terminate)
            return process.pid

        config, log = Path(folder, "wend.toml"), Path(folder, "daemon")
        config.write_text(f"[web]\nmax_connections = {connections}\nmemory_cache_size = 0\n")
        pids = [start("daemon", "serve", "--config", str(config), "--listen", "127.0.0.1:0", "--http", "", "--cluster",
                      "127.0.0.1:0", "--only-host", "127.*", "--allow-net", "127.0.0.0/8")]
        door = logged(log, "may join at")["message"].split()[-1]
        pids += [start(f"worker{i}", "worker", "--join", door) for i in range(workers)]
        logged(log, "has joined", workers)
        yield logged(log, '"listening"')["listen"], pids


def cpu_seconds(pid: int) -> float:
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def bytes_to(pid: int, peer: int) -> int:
    """What one process has sent to another over TCP."""
    sockets = subprocess.run(["ss", "-tnpiHO"], capture_output=True, text=True, check=True).stdout.splitlines()
    ends = {line.split()[3] for line in sockets if f"pid={peer}," in line}
    return sum(int(line.partition("bytes_sent:")[2].split()[0])
               for line in sockets if f"pid={pid}," in line and line.split()[4] in ends)


def scaling(universities: int) -> None:
    """Workers get new names in each run, and so other hosts. The one with the most hosts sets the pace."""
    with harness.demo_web(universities, hosts=240, latency_ms=40) as web:
        # A third of the students, so that many hosts take no longer than few.
        query = web.query_text().replace("}", 'FILTER REGEX(STR(?student), "[0-2]$") }')

        def rate(workers: int) -> float:
            with cluster(workers, connections=64) as (address, _):
                run = harness.query(query, "--connect", address)
            return float(run.stats["documents"] / run.seconds)

        alone = rate(1)
        rates = [(1, alone), *((3, rate(3)) for _ in range(3))]
    harness.print_table(["Workers", "Documents a second", "Times one worker"],
                        [[workers, f"{speed:,.0f}", f"{speed / alone:.2f}"] for workers, speed in rates])


def costs(universities: int) -> None:
    with harness.demo_web(universities, hosts=16) as web, cluster(1, connections=128) as (address, (daemon, worker)):
        documents = harness.query(web.query_text(), "--connect", address).stats["documents"]
        rows = [[name, f"{1e6 * cpu_seconds(pid) / documents:.0f}", f"{bytes_to(pid, peer) / documents:.0f}"]
                for name, pid, peer in (("Worker", worker, daemon), ("Daemon", daemon, worker))]
    harness.print_table(["For each document", "CPU, µs", "Bytes sent to the other"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--universities", type=int, default=24)
    size = parser.parse_args().universities
    scaling(size)
    costs((size + 1) // 2)
