#!/usr/bin/env python3
"""The requests that endpoints save on a web, and the time to plan from large VoID descriptions."""

import contextlib
import json
import os
import subprocess
import tempfile
import threading
import urllib.parse
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from harness import ROOT, WEND, measure, median, print_table, query

HOSTS = 4
MEMBERS = 1000  # Of each host.
TERMS = "http://terms.example/"
VOID_PREFIX = "@prefix void: <http://rdfs.org/ns/void#> .\n"


def wend(*arguments: str, text: str = "") -> str:
    """What a command prints."""
    command = [WEND, *arguments, "--only-host", "127.*"]
    return subprocess.run(command, input=text, check=True, stdout=subprocess.PIPE, text=True).stdout


class Host(ThreadingHTTPServer):
    """Serves its triples as one document for each subject, and at /sparql by way of `wend query`."""

    request_queue_size = 64

    def __init__(self, number: int, folder: Path) -> None:
        super().__init__((f"127.0.0.{number + 1}", 0), Visit)
        self.origin = f"http://127.0.0.{number + 1}:{self.server_port}"
        self.dump = folder / f"{number}.nt"
        self.documents: dict[str, str] = {}

    def populate(self, neighbour: str) -> None:
        """A club whose members each have a name, and know a member of the next host's club."""
        self.documents["/club"] = ""
        for number in range(MEMBERS):
            member = f"<{self.origin}/member{number}>"
            self.documents["/club"] += f"<{self.origin}/club> <{TERMS}member> {member} .\n"
            self.documents[f"/member{number}"] = (
                f'{member} <{TERMS}name> "{number} of {self.origin}" .\n'
                f"{member} <{TERMS}knows> <{neighbour}/member{number}> .\n"
            )
        self.dump.write_text("".join(self.documents.values()))


class Visit(BaseHTTPRequestHandler):
    """One request to a host."""

    server: Host

    def do_GET(self) -> None:
        self.answer(urllib.parse.urlsplit(self.path).query)

    def do_POST(self) -> None:
        self.answer(self.rfile.read(int(self.headers["Content-Length"])).decode())

    def answer(self, form: str) -> None:
        body, media_type = self.server.documents.get(self.path, ""), "application/n-triples"
        for text in urllib.parse.parse_qs(form).get("query", []):
            body = wend("query", "-", "--data", str(self.server.dump), "--format", "json", text=text)
            media_type = "application/sparql-results+json"
        self.send_response(200 if body else 404)
        self.send_header("Content-Type", media_type)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, format: str, *args: object) -> None:
        """Keeps quiet."""


@contextlib.contextmanager
def clubs(folder: Path) -> Iterator[list[Host]]:
    hosts = [Host(number, folder) for number in range(HOSTS)]
    for host, neighbour in zip(hosts, hosts[1:] + hosts[:1]):
        host.populate(neighbour.origin)
        threading.Thread(target=host.serve_forever, daemon=True).start()
    try:
        yield hosts
    finally:
        for host in hosts:
            host.shutdown()


def hybrid(folder: Path) -> None:
    with clubs(folder) as hosts:
        starts = " ".join(f"<{host.origin}/club>" for host in hosts)
        text = f"PREFIX : <{TERMS}> SELECT * {{ VALUES ?club {{ {starts} }} ?club :member/:knows/:name ?name }}"
        runs = [query(text)]
        options = ["--reach", "plan"]
        for host in hosts:
            description = host.dump.with_suffix(".ttl")
            description.write_text(wend("void", str(host.dump), "--endpoint", host.origin + "/sparql"))
            options += ["--void", str(description)]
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
