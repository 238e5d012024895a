#!/usr/bin/env python3
"""A query on a small local file, from start to exit, beside `curl --version`."""

import argparse
import statistics
import subprocess
import time

import harness

COMMANDS = {
    "curl --version": ["curl", "--version"],
    "wend query": [harness.WEND, "query", "-e", "SELECT * { ?s ?p ?o }",
                   "--data", str(harness.ROOT / "examples/pod/card.ttl")],
}


def milliseconds_of(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=101, help="the commands take turns, and the median is reported")
    rounds = [[milliseconds_of(command) for command in COMMANDS.values()] for _ in range(parser.parse_args().runs)]
    medians = [statistics.median(times) for times in zip(*rounds)]
    table = [[f"`{name}`", f"{taken:.1f}", f"{taken / medians[0]:.2f}"] for name, taken in zip(COMMANDS, medians)]
    harness.print_table(["Command", "Milliseconds", "Times curl's"], table)


if __name__ == "__main__":
    main()
