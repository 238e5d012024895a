"""A publisher of Turtle on loopback, pods laid out on it, and a way to query both."""

import http.server
import json
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path

from support import LOOPBACK_ONLY, PATIENCE, WEND, Answer

NAMESPACES = {"": "urn:test:", "as": "https://www.w3.org/ns/activitystreams#", "foaf": "http://xmlns.com/foaf/0.1/",
              "hydra": "http://www.w3.org/ns/hydra/core#", "ldp": "http://www.w3.org/ns/ldp#",
              "pim": "http://www.w3.org/ns/pim/space#", "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
              "solid": "http://www.w3.org/ns/solid/terms#", "tree": "https://w3id.org/tree#",
              "xsd": "http://www.w3.org/2001/XMLSchema#"}
PREFIXES = "".join(f"PREFIX {name}: <{iri}>\n" for name, iri in NAMESPACES.items())
IN_POD = '<http://www.w3.org/ns/ldp#Resource>; rel="type"'
STORAGE = '<http://www.w3.org/ns/pim/space#Storage>; rel="type"'


class Handler(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    wbufsize = -1

    def do_GET(self):
        if self.path != "/robots.txt":
            self.server.requests.append(self.path)
        page = self.server.pages.get(self.path, (404, {}, ""))
        page = page(self.headers) if callable(page) else page
        status, headers, body = (200, {}, page) if isinstance(page, str) else page
        body = (body if "Content-Type" in headers else PREFIXES + body).encode()
        self.send_response(status)
        for name, value in {"Content-Type": "text/turtle", "Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Publisher(http.server.ThreadingHTTPServer):
    """A page is Turtle, or (status, headers, body), or a function from the request's headers to either."""

    request_queue_size = 256

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.origin = f"http://127.0.0.1:{self.server_port}"
        self.pages, self.requests = {}, []
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def add_pod(self, root, documents):
        """Serves the documents below the root, with a container for each folder, as a Solid server does."""
        containers = {root: set()}
        for name, turtle in documents.items():
            self.pages[root + name] = (200, {"Link": IN_POD}, turtle)
            path = root + name
            while path != root:
                above = path[:path.rindex("/", 0, -1) + 1]
                containers.setdefault(above, set()).add(path)
                path = above
        for path, members in containers.items():
            listing = "".join(f"<> ldp:contains <{member}> .\n" for member in members)
            self.pages[path] = (200, {"Link": IN_POD + (", " + STORAGE if path == root else "")}, listing)

    def handle_error(self, *_):
        """A query that is stopped drops its connections."""

    def close(self):
        self.shutdown()
        self.server_close()


def ask(text, *options, patience=PATIENCE):
    with tempfile.TemporaryDirectory() as folder:
        stats = Path(folder) / "stats.json"
        ended = subprocess.run([WEND, "query", "-e", PREFIXES + text, "--stats", stats, *LOOPBACK_ONLY, *options],
                               capture_output=True, text=True, timeout=patience)
        assert stats.exists(), ended.stderr
        rows = sorted(ended.stdout.replace('"', "").splitlines()[1:])
        return Answer(ended.returncode, rows, ended.stderr, json.loads(stats.read_text()))


class PublisherTest(unittest.TestCase):
    def setUp(self):
        self.web = Publisher()
        self.addCleanup(self.web.close)

    def query(self, text, *options):
        self.web.requests.clear()
        answer = ask(f"BASE <{self.web.origin}/> {text}", *options)
        self.assertEqual(answer.status, 0, answer.errors)
        return answer

    def assert_whole(self, answer, rows):
        warnings = [line for line in answer.errors.splitlines() if "no solution is left" not in line]
        self.assertEqual((answer.rows, answer.stats["complete"], warnings), (sorted(rows), True, []))

    def assert_requested(self, *paths):
        self.assertEqual(sorted(self.web.requests), sorted(paths))
