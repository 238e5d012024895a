"""Hosts on loopback that each publish a dataset, as documents and at a SPARQL endpoint."""

import contextlib
import threading
import urllib.parse
from collections import defaultdict
from collections.abc import Iterable, Iterator
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from harness import wend


class Host(ThreadingHTTPServer):
    """Serves its triples as one document for each subject, and at /sparql by way of `wend query`."""

    request_queue_size = 64

    def __init__(self, number: int, folder: Path) -> None:
        super().__init__((f"127.0.0.{number + 1}", 0), Visit)
        self.origin = f"http://127.0.0.{number + 1}:{self.server_port}"
        self.endpoint = self.origin + "/sparql"
        self.dump = folder / f"{number}.nt"
        self.documents: dict[str, str] = defaultdict(str)

    def publish(self, triples: Iterable[tuple[str, str, str]]) -> None:
        """The terms are spelled as in N-Triples, and every subject is on this host."""
        for triple in triples:
            self.documents[triple[0].strip("<>").removeprefix(self.origin)] += " ".join(triple) + " .\n"
        self.dump.write_text("".join(self.documents.values()))

    def describe(self) -> Path:
        """Writes its VoID."""
        description = self.dump.with_suffix(".ttl")
        description.write_text(wend("void", str(self.dump), "--endpoint", self.endpoint))
        return description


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
            body = wend("query", "-", "--quiet", "--data", str(self.server.dump), "--format", "json", text=text)
            media_type = "application/sparql-results+json"
        self.send_response(200 if body else 404)
        self.send_header("Content-Type", media_type)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, format: str, *args: object) -> None:
        """Keeps quiet."""


@contextlib.contextmanager
def serve(count: int, folder: Path) -> Iterator[list[Host]]:
    """So many empty hosts, which keep their dumps in the folder."""
    hosts = [Host(number, folder) for number in range(count)]
    for host in hosts:
        threading.Thread(target=host.serve_forever, args=[0.1], daemon=True).start()
    try:
        yield hosts
    finally:
        for host in hosts:
            host.shutdown()
            host.server_close()
