#!/usr/bin/env python3
"""Small queries beside heavy and careless ones, in a daemon whose memory the kernel caps.

It fails unless the daemon lives, stays under the cap, and answers every small query rightly, with a 99th percentile
under ten times that of the idle daemon.
"""

import argparse
import base64
import collections
import contextlib
import gzip
import http.server
import json
import multiprocessing
import random
import re
import shlex
import socket
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import harness
import soak

CAP = 1 << 30
SILENT_HOSTS = 600
BODIES = {
    "large": gzip.compress(f'<a> <b> "{"x" * 9987}" .\n'.encode() * 6000, 1),  # 60 MB
    "dense": gzip.compress("".join(f"<s{i}> <p> [ <q> {i} ] .\n" for i in range(200_000)).encode(), 1),
}
DUMP = base64.b64encode(gzip.compress(b"<x:s> <x:p> <x:o> .\n" * 500_000) * 20).decode()


class Documents(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_GET(self) -> None:
        body = BODIES.get(self.path.split("/")[1], b"")
        self.send_response(200 if body else 404)
        self.send_header("Content-Type", "text/turtle")
        self.send_header("Content-Encoding", "gzip")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        with contextlib.suppress(ConnectionError):
            self.wfile.write(body)

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):
            super().handle()

    def log_message(self, *_: object) -> None:
        pass


@contextlib.contextmanager
def careless_web() -> Iterator[tuple[str, list[str]]]:
    """A host of large documents, in a process of its own, and hosts that never answer."""
    with contextlib.ExitStack() as stack:
        server = stack.enter_context(http.server.ThreadingHTTPServer(("127.0.0.2", 0), Documents))
        process = multiprocessing.Process(target=server.serve_forever)
        process.start()
        stack.callback(process.kill)
        addresses = [(f"127.1.{i // 200}.{i % 200 + 1}", 0) for i in range(SILENT_HOSTS)]
        silent = [stack.enter_context(socket.create_server(address)).getsockname() for address in addresses]
        yield f"http://127.0.0.2:{server.server_port}", [f"http://{host}:{port}/it" for host, port in silent]


def values(name: str, count: int) -> str:
    return f"VALUES ?{name} {{ {' '.join(map(str, range(count)))} }}"


@dataclass
class CarelessClient:
    """Each public method is one kind of load, and gives how it has ended."""

    daemon: soak.Daemon
    web: harness.DemoWeb
    origin: str
    silent: list[str]

    def _ask(self, query: str, **options: Any) -> str:
        options.setdefault("timeout", 4)
        with self.daemon.submit(query, **options) as (_, messages):
            return next((str(each["ending"]) for each in messages if each["type"] == "finished"), "disconnected")

    def _fetch(self, urls: list[str], pattern: str) -> str:
        return self._ask(f"SELECT (COUNT(*) AS ?n) {{ {pattern} }}", seeds=urls, reach="none")

    def large_documents(self) -> str:
        return self._fetch([f"{self.origin}/large/{i}" for i in range(24)], "?s <x:name> ?o")

    def dense_documents(self) -> str:
        return self._fetch([f"{self.origin}/dense/{i}" for i in range(48)], "?s ?p ?o")

    def silent_hosts(self) -> str:
        return self._fetch(self.silent, "?s ?p ?o")

    def whole_web(self) -> str:
        return self._ask("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", seeds=[self.web.root], reach="all")

    def endless_join(self) -> str:
        return self._ask(f"SELECT (COUNT(*) AS ?n) {{ {' '.join(values(name, 1000) for name in 'abcd')} }}")

    def endless_sort(self) -> str:
        return self._ask(f"SELECT * {{ {' '.join(values(name, 1000) for name in 'abcd')} }} ORDER BY ?a")

    def growing_strings(self) -> str:
        return self._ask(f"SELECT (COUNT(DISTINCT CONCAT(STR(?a), '{'x' * 1000}', STR(?b))) AS ?n) "
                         f"{{ {values('a', 3000)} {values('b', 3000)} }}")

    def many_regexes(self) -> str:
        return self._ask(f"ASK {{ {values('a', 10_000)} FILTER REGEX('a', CONCAT('\\\\w{{200}}', STR(?a))) }}")

    def long_query(self) -> str:
        return self._ask(f"ASK {{ {values('a', 1_000_000)} }}")

    def compressed_dump(self) -> str:
        return self._ask("ASK { ?s ?p 1 }", data=[{"name": "dump.nt.gz", "base64": DUMP}])

    def slow_reader(self) -> str:
        with self.daemon.submit(f"SELECT * {{ {values('a', 5000)} BIND('{'x' * 400_000}' AS ?text) }}"):
            time.sleep(2)
        return "abandoned"

    def half_sent_messages(self) -> str:
        with contextlib.ExitStack() as stack:
            for _ in range(10):
                connection = stack.enter_context(socket.create_connection(("127.0.0.1", self.daemon.port), 0.2))
                with contextlib.suppress(TimeoutError, ConnectionError):
                    connection.sendall(b'{"type":"hello","version":1}\n' + b" " * 30_000_000)
        return "abandoned"


def be_careless(client: CarelessClient, seed: int, seconds: float, only: str) -> list[tuple[str, str]]:
    dice, end = random.Random(seed), time.monotonic() + seconds
    kinds = [name for name in vars(CarelessClient) if not name.startswith("_") and re.search(only, name)]
    endings = []
    while time.monotonic() < end:
        kind = dice.choice(kinds)
        try:
            endings.append((kind, getattr(client, kind)()))
        except (ConnectionError, json.JSONDecodeError):
            endings.append((kind, "disconnected"))
    return endings


def time_small_queries(ask: Callable[[], bool], seconds: float) -> tuple[list[float], int]:
    """Their sorted milliseconds, and how many were wrong."""
    times, wrong, end = [], 0, time.monotonic() + seconds
    while time.monotonic() < end:
        start = time.perf_counter()
        wrong += not ask()
        times.append(1000 * (time.perf_counter() - start))
        time.sleep(0.01)
    return sorted(times), wrong


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=120, help="of load; the idle daemon gets a quarter of that")
    parser.add_argument("--clients", type=int, default=4, help="careless ones at a time")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="", help="a regular expression for the kinds of load")
    parser.add_argument("--cap", default=f"prlimit --data={CAP}", metavar="COMMAND",
                        help="runs the daemon under 1 GiB, as 'systemd-run --user --scope -p MemoryMax=1G' does too")
    options = parser.parse_args()

    with harness.demo_web(3) as web, careless_web() as (origin, silent), \
            multiprocessing.Pool(options.clients) as pool, soak.serve(prefix=shlex.split(options.cap)) as daemon:
        small = [soak.professors(web, department) for department in range(10)]
        expected = [soak.answer_alone(query) for query in small]
        dice = random.Random(options.seed)

        def ask_small() -> bool:
            index = dice.randrange(len(small))
            with contextlib.suppress(OSError):
                return daemon.answer(small[index], over_http=dice.random() < 0.5) == expected[index]
            return False

        idle = time_small_queries(ask_small, options.seconds / 4)
        client = CarelessClient(daemon, web, origin, silent)
        load = pool.starmap_async(be_careless, [(client, 1000 * options.seed + i, options.seconds, options.only)
                                                for i in range(options.clients)])
        loaded = time_small_queries(ask_small, options.seconds)
        endings = collections.Counter(each for endings in load.get() for each in endings)
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{daemon.pid}/status").read_text())
    if peak is None:
        sys.exit("The daemon has died.")

    def percentile(times: list[float], share: float) -> float:
        return times[int(share * (len(times) - 1))]

    harness.print_table(["Load", "Ending", "Times"], [[*key, count] for key, count in sorted(endings.items())])
    harness.print_table(["Small queries", "Asked", "Wrong", "Median ms", "99th percentile", "Longest"], [
        [name, len(times), wrong, *(f"{percentile(times, share):.1f}" for share in (0.5, 0.99, 1))]
        for name, (times, wrong) in (("idle", idle), ("under load", loaded))])
    ratio = percentile(loaded[0], 0.99) / percentile(idle[0], 0.99)
    print(f"Peak memory: {int(peak[1]) >> 10} MiB. The 99th percentile is {ratio:.1f} times that of the idle daemon.")
    if idle[1] + loaded[1] > 0 or int(peak[1]) << 10 > CAP or ratio >= 10:
        sys.exit("The daemon has missed a target.")


if __name__ == "__main__":
    main()
