#!/usr/bin/env python3
"""Adaptive mode on real graphs: the requests that it saves, and what a daemon's memory adds to that.

The graphs are in $WEND_SHARED/data/real-graphs or ../shared/data/real-graphs, a folder each, with its queries (*.rq)
and graph.tsv.gz. That has a line for each subject: the subject, and for each predicate a tab, the predicate and its
objects.
Lines "@prefix NAME IRI" come first, and "@inverse P Q" says that each P is also stated backwards as Q.
"""

import argparse
import contextlib
import gzip
import os
import re
import socket
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import harness
import lubm
import soak

TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"


def read_graph(folder: Path) -> list[lubm.Triple]:
    prefixes: dict[str, str] = {}
    inverses: dict[str, str] = {}
    triples: list[lubm.Triple] = []

    def expand(name: str) -> str:
        match = re.fullmatch(r"(\w+:)(.*)", name)
        return f"<{prefixes[match[1]]}{match[2]}>" if match else TYPE if name == "a" else name

    with gzip.open(folder / "graph.tsv.gz", "rt", encoding="utf-8") as lines:
        for line in lines:
            subject, *fields = line.rstrip("\n").split("\t")
            if subject == "@prefix":
                prefixes[fields[0]] = fields[1]
            elif subject == "@inverse":
                inverses[expand(fields[0])] = expand(fields[1])
            else:
                for field in fields:
                    predicate, *values = map(expand, re.findall(r'"[^"]*"|\S+', field))
                    triples += [(expand(subject), predicate, value) for value in values]
    return triples + [(value, inverses[predicate], subject) for subject, predicate, value in triples
                      if predicate in inverses]


@dataclass
class Site:
    queries: dict[str, str]
    requests: list[bytes]

    def run(self, name: str, *options: str) -> tuple[int, Counter[str]]:
        """The requests of one query, and its rows. A row that ends in a COUNT stands for so many."""
        self.requests.clear()
        text = self.queries[name]
        rows: Counter[str] = Counter()
        for row in harness.query(text, "--quiet", *options).rows:
            group, _, count = row.rpartition("\t")
            rows.update({group: int(re.findall(r"\d+", count)[0])} if "COUNT(" in text else [row])
        return len(self.requests), rows

    def recall(self, name: str, rows: Counter[str], exact: Counter[str]) -> float:
        """Under a plain LIMIT any rows will do."""
        return (rows if "} LIMIT" in self.queries[name] else rows & exact).total() / exact.total()


@contextlib.contextmanager
def publish(folder: Path) -> Iterator[Site]:
    """One document a resource, with its outgoing and incoming links. A class does not list its members."""
    lines: dict[str, list[str]] = defaultdict(list)
    for subject, predicate, value in read_graph(folder):
        for term in {subject, value} if value.startswith("</") and predicate != TYPE else {subject}:
            lines[term.strip("<>")].append(f"{subject} {predicate} {value} .\n")
    replies = {path.encode(): lubm.turtle_reply("".join(statements)) for path, statements in lines.items()}
    listener = socket.create_server(("127.0.0.1", 0))
    base = f"BASE <http://127.0.0.1:{listener.getsockname()[1]}/>\n"
    site = Site({file.stem: base + file.read_text() for file in sorted(folder.glob("*.rq"))}, [])
    with lubm.answering(listener, replies, site.requests):
        yield site


def savings(graphs: list[Path], options: list[str]) -> None:
    table, shares = [], []
    for folder in graphs:
        with publish(folder) as site:
            for name in site.queries:
                exact_requests, exact = site.run(name)
                requests, rows = site.run(name, "--mode=adaptive", "--random-seed=1", *options)
                shares.append(1 - requests / exact_requests)
                table.append([f"{folder.name}/{name}", f"{exact_requests:,}", f"{requests:,}", f"{shares[-1]:.1%}",
                              f"{site.recall(name, rows, exact):.1%}"])
    harness.print_table(["Query", "Exact", "Adaptive", "α", "Recall"], table)
    print(f"With every query weighing the same, α is {statistics.mean(shares):.1%}\n")


def memory(folder: Path, options: list[str]) -> None:
    """The graph's queries go through one daemon with no HTTP cache: without memory, and twice with it."""
    columns: dict[str, list[str]] = {
        "No memory": ["--no-memory"], "Memory, first round": [], "Memory, second round": []}
    with publish(folder) as site, soak.serve("--memory-cache-size", "0") as daemon:
        exact = {name: site.run(name)[1] for name in site.queries}
        runs = [{name: site.run(name, f"--connect=127.0.0.1:{daemon.port}", "--mode=adaptive", f"--random-seed={seed}",
                                *switches, *options) for name in site.queries}
                for seed, switches in zip((1, 1, 2), columns.values())]
        table = [[f"{folder.name}/{name}", *(f"{run[name][0]:,}" for run in runs)] for name in site.queries]
        table.append(["all", *(f"{sum(requests for requests, _ in run.values()):,}" for run in runs)])
        table.append(["worst recall", *(f"{min(site.recall(name, run[name][1], exact[name]) for name in run):.1%}"
                                        for run in runs)])
    harness.print_table(["Requests", *columns], table)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Options after -- go to the adaptive queries.")
    parser.add_argument("--parts", nargs="+", choices=["savings", "memory"], default=["savings", "memory"])
    parser.add_argument("--memory-graph", default="wikidata")
    parser.add_argument("options", nargs="*", help=argparse.SUPPRESS)
    arguments = parser.parse_args()

    root = Path(os.environ.get("WEND_SHARED", harness.ROOT.parent / "shared")) / "data" / "real-graphs"
    if not root.is_dir():
        print(f"Skipped: there is no {root}")
        return
    if "savings" in arguments.parts:
        savings(sorted(folder for folder in root.iterdir() if folder.is_dir()), arguments.options)
    if "memory" in arguments.parts:
        memory(root / arguments.memory_graph, arguments.options)


if __name__ == "__main__":
    main()
