"""What the benchmarks share: the built programs, measuring a process from outside, the demo's web, and tables."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
WEND = os.environ.get("WEND", str(ROOT / "build" / "wend"))

# Everything measured is on loopback, which a proxy cannot reach.
os.environ["no_proxy"] = "*"


def built(name: str) -> str:
    """The program made from bench/NAME.cpp, in the build that holds wend."""
    return str(Path(WEND).parent / "bench" / name)


def wend(*arguments: str, text: str = "") -> str:
    """What a command of wend prints, unmeasured."""
    command = [WEND, *arguments, "--only-host", "127.*"]
    return subprocess.run(command, input=text, check=True, stdout=subprocess.PIPE, text=True).stdout


@dataclass
class Run:
    """One process, from its start to its exit."""

    seconds: float
    first_row_seconds: float  # When its second line came, the first being a header.
    cpu_seconds: float
    mebibytes: float  # Peak resident memory.
    rows: list[str]  # Its lines, without the first.
    stats: dict[str, Any] = field(default_factory=dict)


def measure(command: Sequence[str], standard_input: str = "") -> Run:
    """Runs a command. Its failure ends the benchmark."""
    with tempfile.TemporaryFile("w+") as source, tempfile.NamedTemporaryFile("r") as usage:
        source.write(standard_input)
        source.seek(0)
        # A child's peak memory starts from its parent's, so GNU time, which is small, stands between.
        timed = ["/usr/bin/time", "--output", usage.name, "--format", "%U %S %M", *command]
        start = time.perf_counter()
        with subprocess.Popen(timed, stdin=source, stdout=subprocess.PIPE) as process:
            assert process.stdout is not None
            process.stdout.readline()
            output = process.stdout.readline()
            first_row_seconds = time.perf_counter() - start
            output += process.stdout.read()
        seconds = time.perf_counter() - start
        if process.returncode != 0:
            sys.exit(f"Exit status {process.returncode} from: {' '.join(command)}")
        user, system, kibibytes = map(float, usage.read().split())
    return Run(seconds, first_row_seconds, user + system, kibibytes / 1024, output.decode().split("\n")[:-1])


def query(text: str, *options: str) -> Run:
    """Runs `wend query` on loopback hosts only, and reads its --stats."""
    with tempfile.NamedTemporaryFile("r") as stats:
        run = measure([WEND, "query", "-", "--only-host", "127.*", "--stats", stats.name, *options], text)
        run.stats = json.load(stats)
    return run


def median(runs: int, run_once: Callable[[], Run]) -> Run:
    """The run with the median time."""
    return sorted((run_once() for _ in range(runs)), key=lambda run: run.seconds)[runs // 2]


@dataclass
class DemoWeb:
    """A running `wend demo --web-only`."""

    root: str
    documents: int
    query_url: str
    log_url: str

    def query_text(self) -> str:
        """The query that `wend demo` runs."""
        with urllib.request.urlopen(self.query_url) as reply:
            return str(reply.read().decode())

    def take_requests(self) -> int:
        """How many requests the server has had since the last call."""
        with urllib.request.urlopen(self.log_url + "?reset") as reply:
            return int(json.load(reply)["requests"])


@contextlib.contextmanager
def demo_web(universities: int, hosts: int = 1, latency_ms: float = 0) -> Iterator[DemoWeb]:
    """Serves 10,001 documents for each university, in a process of its own."""
    options = [f"--universities={universities}", f"--hosts={hosts}", f"--latency={latency_ms}"]
    with subprocess.Popen([WEND, "demo", "--web-only", *options], stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            said = dict(server.stdout.readline().strip().split(": ") for _ in range(4))
            yield DemoWeb(said["Web"], int(said["Documents"]), said["Query"], said["Requests"])
        finally:
            server.terminate()


def print_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Prints Markdown, for the docs."""
    lines = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(3, *map(len, column)) for column in zip(*lines)]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(line, widths)) + " |")
    print(flush=True)
