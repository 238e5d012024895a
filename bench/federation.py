#!/usr/bin/env python3
"""The requests that endpoints save on a web, and the time to plan from large VoID descriptions."""

import json
import os
import tempfile
from pathlib import Path

from harness import ROOT, WEND, measure, median, print_table, query, wend
from hosts import Host, serve

HOSTS = 4
MEMBERS = 1000  # Of each host.
TERMS = "http://terms.example/"
VOID_PREFIX = "@prefix void: <http://rdfs.org/ns/void#> .\n"


def open_club(host: Host, neighbour: Host) -> None:
    """A club whose members each have a name, and know a member of the neighbour's club."""
    triples = []
    for number in range(MEMBERS):
        member = f"<{host.origin}/member{number}>"
        triples += [(f"<{host.origin}/club>", f"<{TERMS}member>", member),
                    (member, f"<{TERMS}name>", f'"{number} of {host.origin}"'),
                    (member, f"<{TERMS}knows>", f"<{neighbour.origin}/member{number}>")]
    host.publish(triples)


def hybrid(folder: Path) -> None:
    with serve(HOSTS, folder) as hosts:
        for host, neighbour in zip(hosts, hosts[1:] + hosts[:1]):
            open_club(host, neighbour)
        starts = " ".join(f"<{host.origin}/club>" for host in hosts)
        text = f"PREFIX : <{TERMS}> SELECT * {{ VALUES ?club {{ {starts} }} ?club :member/:knows/:name ?name }}"
        runs = [query(text)]
        options = ["--reach", "plan"]
        for host in hosts:
            options += ["--void", str(host.describe())]
            runs.append(query(text, *options))
    if any(sorted(run.rows) != sorted(runs[0].rows) for run in runs):
        raise SystemExit("The answers differ.")
    print_table(
        ["Hosts with an endpoint", "Rows", "Requests"],
        [[f"{count} of {HOSTS}", f"{len(run.rows):,}", f"{run.stats['requests']:,}"] for count, run in enumerate(runs)],
    )


def seconds_to_plan(query_file: Path, descriptions: list[Path]) -> float:
    command = [WEND, "explain", str(query_file), "--quiet", "--only-host", "127.*"]
    return median(3, lambda: measure(command + [f"--void={file}" for file in descriptions])).cpu_seconds


def large_store(folder: Path) -> None:
    query_file = folder / "chain.rq"
    query_file.write_text(f"PREFIX : <{TERMS}> SELECT * {{ <http://d1.example/a> :p1 ?b . ?b :p2 ?c . ?d :p3 ?c }}")
    rows = []
    for datasets in (500, 5000):
        lines = [VOID_PREFIX]
        for own in range(datasets):
            site = f"http://d{own}.example/"
            lines.append(f'<#{own}> void:sparqlEndpoint <{site}sparql> ; void:uriSpace "{site}" .')
            for link in range(10):
                ends = f"void:subjectsTarget <#{own}> ; void:objectsTarget <#{(7 * own + link + 1) % datasets}>"
                lines.append(f"[] {ends} ; void:linkPredicate <{TERMS}p{link}> .")
        description = folder / "large.ttl"
        description.write_text("\n".join(lines))
        rows.append([f"{datasets:,}", f"{10 * datasets:,}", f"{seconds_to_plan(query_file, [description]):.2f}"])
    print_table(["Datasets", "Linksets", "CPU seconds"], rows)


def fedbench() -> None:
    data = Path(os.environ.get("WEND_SHARED", ROOT.parent / "shared")) / "data"
    queries = sorted(data.glob("fedbench/CD*.rq")) + sorted(data.glob("fedbench/LS*.rq"))
    if not queries:
        print(f"FedBench is left out: its queries are not in {data}.")
        return
    rows = []
    for name in ("wodqa", "splendid"):
        descriptions = sorted((data / "void" / name).iterdir())
        options = [f"--void={file}" for file in descriptions]
        plans = [json.loads(wend("explain", str(file), "--quiet", "--format", "json", *options)) for file in queries]
        selected = sum(len(pattern["datasets"]) for plan in plans for pattern in plan["patterns"])
        slowest = max(seconds_to_plan(file, descriptions) for file in queries)
        rows.append([name, selected, f"{slowest:.2f}"])
    print_table(["Descriptions", "Sources selected", "CPU seconds of the slowest plan"], rows)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        hybrid(Path(folder))
        large_store(Path(folder))
    fedbench()


if __name__ == "__main__":
    main()
