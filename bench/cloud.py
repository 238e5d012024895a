#!/usr/bin/env python3
"""The sources that wend selects in a generated cloud of endpoints, beside those that ASK probes would select.

Each answer is compared with the one over all the dumps together.
"""

import argparse
import json
import random
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import print_table, query, wend
from hosts import Host, serve

THINGS = 200  # Of each dataset.
TOPICS = 20
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
LABEL = "<http://www.w3.org/2000/01/rdf-schema#label>"
SAME_AS = "<http://www.w3.org/2002/07/owl#sameAs>"
SUBJECT = "<http://purl.org/dc/terms/subject>"
KNOWS = "<http://xmlns.com/foaf/0.1/knows>"


def thing(host: Host, number: int) -> str:
    return f"<{host.origin}/thing{number}>"


def term(dataset: int, name: str) -> str:
    """Of the vocabulary that the dataset alone uses."""
    return f"<http://vocabulary{dataset}.example/{name}>"


def dataset(hosts: list[Host], own: int, chance: random.Random) -> Iterator[tuple[str, str, str]]:
    """Its things link to the next dataset's and to one other's. Every third dataset has its topics in the first."""
    host, following, other = hosts[own], hosts[(own + 1) % len(hosts)], chance.choice(hosts)
    for number in range(THINGS):
        it = thing(host, number)
        yield it, TYPE, term(own, f"Kind{number % 4}")
        yield it, LABEL, f'"name {chance.randrange(10 * THINGS)}"'
        yield it, term(own, "size"), f'"{chance.randrange(100)}"'
        yield it, term(own, "cites"), thing(following, chance.randrange(THINGS))
        yield it, SUBJECT, thing(host if own % 3 else hosts[0], chance.randrange(TOPICS))
        yield it, SAME_AS, thing(chance.choice([following, other]), number)
        if own % 2:
            yield it, KNOWS, thing(host, chance.randrange(THINGS))


def queries(hosts: list[Host]) -> dict[str, list[str]]:
    """The triple patterns of each."""
    return {
        "A star": [f"?a {TYPE} {term(4, 'Kind1')}", f"?a {LABEL} ?label", f"?a {SUBJECT} ?topic"],
        "A chain from an IRI": [f"{thing(hosts[2], 7)} {SAME_AS} ?a", f"?a {SAME_AS} ?b", f"?b {LABEL} ?label"],
        "A chain from a class": [f"?a {TYPE} {term(6, 'Kind0')}", f"?a {term(6, 'cites')} ?b", f"?b {KNOWS} ?c",
                                 f"?c {LABEL} ?label"],
        "A shared object": [f"?a {term(8, 'cites')} ?b", f"?c {SAME_AS} ?b", f"?c {LABEL} ?label"],
        "A topic of the hub": [f"?a {SUBJECT} {thing(hosts[0], 3)}", f"?a {LABEL} ?label"],
        "All links to an IRI": [f"?a ?link {thing(hosts[5], 9)}", f"?a {LABEL} ?label"],
        "A shared literal": [f"?a {TYPE} {term(1, 'Kind2')}", f"?a {LABEL} ?label", f"?b {LABEL} ?label"],
    }


def sources(hosts: list[Host], patterns: list[str]) -> int:
    """For each pattern the datasets that take part in a solution of them all, summed."""
    graphs = " ".join(f"GRAPH ?g{place} {{ {pattern} }}" for place, pattern in enumerate(patterns))
    counts = " + ".join(f"COUNT(DISTINCT ?g{place})" for place in range(len(patterns)))
    named = [f"--named={host.origin}/={host.dump}" for host in hosts]
    return int(query(f"SELECT ({counts} AS ?sources) {{ {graphs} }}", *named).rows[0])


def figures(hosts: list[Host], patterns: list[str], descriptions: list[str]) -> list[int]:
    text = f"SELECT * {{ {' . '.join(patterns)} }}"
    truth = sorted(query(text, *(f"--data={host.dump}" for host in hosts)).rows)
    selected, requests = [], []
    for options in (descriptions, [*descriptions, "--distrust=partitions"]):
        plan = json.loads(wend("explain", "-", "--format=json", *options, text=text))
        selected.append(sum(len(pattern["datasets"]) for pattern in plan["patterns"]))
        run = query(text, *options)
        requests.append(run.stats["requests"])
        if sorted(run.rows) != truth:
            sys.exit(f"The answer is wrong for: {text}")
    by_ask = sum(sources(hosts, [pattern]) for pattern in patterns)
    return [len(truth), by_ask, *selected, sources(hosts, patterns), *requests]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--datasets", type=int, default=50, choices=range(10, 255), metavar="10..254")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    chance = random.Random(arguments.seed)
    with tempfile.TemporaryDirectory() as folder, serve(arguments.datasets, Path(folder)) as hosts:
        for own, host in enumerate(hosts):
            host.publish(dataset(hosts, own, chance))
        descriptions = [f"--void={host.describe()}" for host in hosts]
        table = {name: figures(hosts, patterns, descriptions) for name, patterns in queries(hosts).items()}
    table["All"] = [sum(column) for column in zip(*table.values())]
    print_table(["Query", "Rows", "By ASK", "wend", "Without partitions", "Contributing", "Requests",
                 "Without partitions"], [[name, *(f"{each:,}" for each in row)] for name, row in table.items()])


if __name__ == "__main__":
    main()
