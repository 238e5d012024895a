#!/usr/bin/env python3
"""The daemon under load: 64 clients at once, a small query beside a large one, and a long run of mixed queries."""

import argparse
import contextlib
import json
import os
import random
import re
import socket
import statistics
import subprocess
import sys
import tempfile
import threading
import time
import urllib.parse
import urllib.request
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import harness

CLIENTS = 64
UNIVERSITIES = 7  # 70,000 documents.


@dataclass
class Daemon:
    pid: int
    port: int
    url: str

    @contextlib.contextmanager
    def submit(self, query: str, **options: object) -> Iterator[tuple[socket.socket, Iterator[Any]]]:
        """Gives a connection on which the query runs, and its messages."""
        with socket.create_connection(("127.0.0.1", self.port)) as connection, connection.makefile("rb") as lines:
            submit = json.dumps({"type": "submit", "id": 1, "query": query, "options": options})
            connection.sendall(f'{{"type":"hello","version":1}}\n{submit}\n'.encode())
            yield connection, map(json.loads, lines)

    def by_messages(self, query: str, **options: object) -> list[list[str]]:
        rows = []
        with self.submit(query, **options) as (_, messages):
            for message in messages:
                rows += [[term["value"] for term in row] for row in message.get("rows", [])]
                if message["type"] == "finished":
                    return sorted(rows)
        sys.exit("The daemon closed a connection.")

    def by_http(self, query: str) -> list[list[str]]:
        with urllib.request.urlopen(self.url + "sparql", urllib.parse.urlencode({"query": query}).encode()) as reply:
            return rows_in(reply.read().decode())

    def answer(self, query: str, over_http: bool) -> list[list[str]]:
        return self.by_http(query) if over_http else self.by_messages(query)

    def mebibytes(self) -> str:
        return f"{self.metric('process_resident_memory_bytes') / 2**20:.0f}"

    def metric(self, name: str) -> float:
        with urllib.request.urlopen(self.url + "metrics") as reply:
            return sum(map(float, re.findall(rf"^{name}\b\S* (\S+)$", reply.read().decode(), re.MULTILINE)))

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def rows_in(json_results: str) -> list[list[str]]:
    results = json.loads(json_results)
    return sorted([row[name]["value"] for name in results["head"]["vars"]] for row in results["results"]["bindings"])


def answer_alone(query: str) -> list[list[str]]:
    command = [harness.WEND, "query", "-e", query, "--only-host", "127.*", "--format", "json"]
    return rows_in(subprocess.check_output(command, text=True))


@contextlib.contextmanager
def serve(*options: str, prefix: Sequence[str] = ()) -> Iterator[Daemon]:
    command = [*prefix, harness.WEND, "serve", "--listen", "127.0.0.1:0", "--http", "127.0.0.1:0",
               "--only-host", "127.*", "--allow-net", "127.0.0.0/8", *options]
    with tempfile.NamedTemporaryFile() as log, subprocess.Popen(command, stderr=log) as process:
        try:
            while not (line := re.search(r'.*"listening".*\n', Path(log.name).read_text())):
                if process.poll() is not None:
                    sys.exit(Path(log.name).read_text())
                time.sleep(0.01)
            said = json.loads(line[0])
            yield Daemon(process.pid, int(said["listen"].rpartition(":")[2]), said["http"])
        finally:
            process.terminate()


def professors(web: harness.DemoWeb, department: int) -> str:
    """A small query: a department, and then its professors."""
    prefixes = web.query_text().partition("SELECT")[0]
    iri = urllib.parse.urljoin(web.root, f"university{department // 10 + 1}/department{department % 10 + 1}")
    return prefixes + f"SELECT ?professor ?field {{ ?professor u:worksFor <{iri}> ; u:field ?field }}"


def crowd(queries: list[str]) -> None:
    """Half of the clients speak each protocol. Every answer must be that of `wend query` alone."""
    expected = [answer_alone(query) for query in queries]
    with serve() as daemon, ThreadPoolExecutor(CLIENTS) as pool:
        def is_right(client: int) -> bool:
            index = client // 2 % len(queries)
            return daemon.answer(queries[index], over_http=client % 2 == 1) == expected[index]

        start = time.perf_counter()
        right = sum(pool.map(is_right, range(CLIENTS)))
        harness.print_table(["clients", "right answers", "seconds", "requests", "MiB"], [[
            CLIENTS, right, f"{time.perf_counter() - start:.1f}", f"{daemon.metric('wend_http_requests_total'):,.0f}",
            daemon.mebibytes()]])
    if right < CLIENTS:
        sys.exit("Some answers were wrong.")


def fairness(latency_ms: float) -> list[object]:
    """Both queries use one host, and there is no cache, so they compete for its connections too."""
    with harness.demo_web(UNIVERSITIES, latency_ms=latency_ms) as web, serve("--memory-cache-size", "0") as daemon:
        small = professors(web, 0)

        def seconds_of_small() -> float:
            start = time.perf_counter()
            daemon.by_messages(small)
            return time.perf_counter() - start

        alone = statistics.median(seconds_of_small() for _ in range(50))
        with daemon.submit("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", seeds=[web.root], reach="all") as (large, messages):
            next(message for message in messages if message.get("stats", {}).get("requests", 0) > 1000)
            reader = threading.Thread(target=lambda: any(message["type"] == "finished" for message in messages))
            reader.start()
            times: list[float] = []
            while reader.is_alive() and len(times) < 200:
                times.append(seconds_of_small())
            large.sendall(b'{"type":"cancel","id":1}\n')
            reader.join()
    beside = statistics.median(times)
    return [f"{latency_ms:g} ms", f"{1000 * alone:.1f} ms", f"{1000 * beside:.1f} ms", f"{beside / alone:.1f}"]


def soak(web: harness.DemoWeb, total: int, idle_seconds: float) -> None:
    small = [professors(web, department) for department in range(10 * UNIVERSITIES)]
    expected = [answer_alone(query) for query in small]
    large = web.query_text()

    def one_query(number: int) -> None:
        dice = random.Random(number)
        kind, index = dice.random(), dice.randrange(len(small))
        if kind < 0.7:
            if daemon.answer(small[index], over_http=kind < 0.35) != expected[index]:
                sys.exit(f"Query {number} got a wrong answer.")
        elif kind < 0.75:
            daemon.by_messages(small[index][:-1])
        elif kind < 0.8:
            daemon.by_messages(large, mode=dice.choice(["paper", "adaptive"]), max_documents=200)
        else:
            with daemon.submit(large, mode=dice.choice(["exact", "paper", "adaptive"])) as (connection, messages):
                time.sleep(dice.random() / 20)
                if kind < 0.9:  # The others are abandoned.
                    connection.sendall(b'{"type":"cancel","id":1}\n')
                    next(message for message in messages if message["type"] == "finished")

    rows = []
    with serve("--memory-cache-size", "16MiB") as daemon, ThreadPoolExecutor(8) as pool:
        for fifth in range(5):
            list(pool.map(one_query, range(total * fifth // 5, total * (fifth + 1) // 5)))
            time.sleep(2)
            rows.append([f"{total * (fifth + 1) // 5:,}", daemon.mebibytes(),
                         *(f"{daemon.metric(name):.0f}" for name in ("process_open_fds", "wend_actors_running"))])
        harness.print_table(["queries", "MiB", "descriptors", "actors"], rows)
        before = daemon.cpu_seconds()
        time.sleep(idle_seconds)
        print(f"CPU when idle afterwards: {(daemon.cpu_seconds() - before) / idle_seconds:.2%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["crowd", "fairness", "soak"])
    parser.add_argument("--queries", type=int, default=10_000, help="in the long run")
    parser.add_argument("--idle", type=float, default=20, help="seconds over which idle CPU is measured")
    parser.add_argument("--crowd-queries", type=Path, nargs="+", metavar="FILE", help="over another web on loopback")
    arguments = parser.parse_args()
    if arguments.only in (None, "crowd"):
        with harness.demo_web(1) as web:
            files = arguments.crowd_queries or []
            crowd([file.read_text() for file in files] or [web.query_text(), professors(web, 0), professors(web, 1)])
    if arguments.only in (None, "fairness"):
        harness.print_table(["latency", "small one alone", "beside a large one", "ratio"], [fairness(0), fairness(10)])
    if arguments.only in (None, "soak"):
        with harness.demo_web(UNIVERSITIES) as web:
            soak(web, arguments.queries, arguments.idle)


if __name__ == "__main__":
    main()
