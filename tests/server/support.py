"""A real daemon, a small web for it to read, and plain clients of both its protocols."""

import contextlib
import dataclasses
import http.client
import http.server
import json
import os
import re
import socket
import subprocess
import tempfile
import threading
import time
import unittest
import urllib.parse
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WEND = os.environ.get("WEND", str(ROOT / "build" / "wend"))
PATIENCE = 90  # Seconds for what should happen at once, since the machine may be busy.
DAEMON_MEMORY = 6 << 30
LOOPBACK_ONLY = ["--only-host", "127.*", "--only-host", "localhost"]
FREE_PORTS = ["--listen", "127.0.0.1:0", "--http", "127.0.0.1:0"]

os.environ["no_proxy"] = "*"
os.environ.pop("WEND_TOKEN", None)

# Queries for `Web.query`, and their answers.
NAMES = "SELECT ?name { </start> :lists ?it . ?it :name ?name }"
ALL_NAMES = ["alder", "birch", "cedar"]
HELD = "SELECT ?name { </held-start> :lists ?it . ?it :name ?name }"  # "alder" at once, "dogwood" when released.
BROKEN = "SELECT ?name { </broken-start> :lists ?it . ?it :name ?name }"  # "alder", and a document that fails.
ENDLESS = "SELECT ?name { </step/0> :next* ?it . ?it :name ?name }"


@dataclasses.dataclass
class Answer:
    """What one run of `wend query` gave."""

    status: int
    rows: list  # Lines of TSV without their quotes, sorted.
    errors: str
    stats: dict

    @property
    def complete(self):
        return self.stats["complete"]

    @property
    def causes(self):
        return sorted(cause["name"] for cause in self.stats["causes"])


def numbers(digits):
    """A query that needs no web, and has 10 ** digits rows."""
    return "SELECT * { %s }" % " ".join(f"VALUES ?d{i} {{ 0 1 2 3 4 5 6 7 8 9 }}" for i in range(digits))


def capped(command, memory):
    """The command under a cap on its memory, in bytes. Sanitizers reserve terabytes, and so get none."""
    return command if os.environ.get("WEND_SANITIZE") else ["prlimit", f"--data={memory}", *command]


def run(*command, **options):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=PATIENCE, **options)


def eventually(condition):
    """Polls until the condition gives something, and returns that."""
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return found


def settled(figure):
    """Waits until a figure has kept its value for a second, and returns that."""
    def unchanged():
        before = figure()
        time.sleep(1)
        return figure() == before
    eventually(unchanged)
    return figure()


class Page(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    wbufsize = -1

    def do_GET(self):
        path = self.path.partition("?")[0]
        if path != "/robots.txt":
            self.server.requests.append(path)
        status, headers, body = self.server.page(path)
        body = body if isinstance(body, bytes) else body.encode()
        self.send_response(status)
        for name, value in {"Content-Type": "text/turtle", "Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.do_GET()

    def log_message(self, *_):
        pass


class Web(http.server.ThreadingHTTPServer):
    """Turtle documents by path, in which ":" is a prefix. /held answers only once `release` is set."""

    request_queue_size = 256

    def __init__(self, host="127.0.0.1"):
        super().__init__((host, 0), Page)
        self.origin = f"http://{host}:{self.server_port}"
        self.requests = []
        self.release = threading.Event()
        self.pages = {"/start": "<> :lists </alder>, </birch>, </cedar> .",
                      "/held-start": "<> :lists </alder>, </held> .",
                      "/broken-start": "<> :lists </alder>, </broken> .",
                      "/held": '<> :name "dogwood" .',
                      "/broken": (500, {}, ""),
                      **{f"/{name}": f'<> :name "{name}" .' for name in ALL_NAMES}}
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def page(self, path):
        page = self.pages.get(path, (404, {}, ""))
        if path == "/held":
            self.release.wait()
        elif path.startswith("/step/"):
            step = int(path.removeprefix("/step/"))
            page = f"<> :next <{step + 1}> ; :name " + ", ".join(f'"{step}.{i} {"x" * 100}"' for i in range(200)) + " ."
        if isinstance(page, str):
            return 200, {"Cache-Control": "max-age=600"}, f"@prefix : <urn:test:> .\n{page}"
        return page

    def query(self, text):
        return f"BASE <{self.origin}/> PREFIX : <urn:test:> {text}"

    def handle_error(self, *_):
        """A query that is stopped drops its connections."""

    def close(self):
        self.release.set()
        self.shutdown()
        self.server_close()


class Daemon:
    def __init__(self, command, log_file):
        self.log_file = log_file
        self.terminated = False
        with open(log_file, "w") as log:
            self.process = subprocess.Popen(capped(command, DAEMON_MEMORY), stdout=subprocess.DEVNULL, stderr=log)

    def await_start(self):
        listening = self.await_log("listening")
        self.address, self.url = listening["listen"], listening["http"]
        self.http_address = urllib.parse.urlsplit(self.url).netloc
        return self

    def log(self, event):
        lines = self.log_file.read_text().split("\n")[:-1]
        assert all(line.startswith("{") for line in lines), "\n".join(lines)
        return [entry for entry in map(json.loads, lines) if entry["event"] == event]

    def await_log(self, event):
        return eventually(lambda: self.log(event))[-1]

    def open(self, path, method="GET", body=None, headers=None):
        """The response, once its header has come."""
        connection = http.client.HTTPConnection(self.http_address, timeout=PATIENCE)
        connection.request(method, path, body, {"Connection": "close", **(headers or {})})
        return connection.getresponse()

    def fetch(self, *arguments, **options):
        """The whole response, with its body as `text`."""
        with self.open(*arguments, **options) as response:
            response.text = response.read().decode()
        return response

    def sparql(self, query, headers=None, **parameters):
        return self.fetch(sparql_path(query, **parameters), headers=headers)

    def metric(self, series):
        """The sum of the series whose name and labels match a pattern."""
        found = re.findall(rf"^{series}\S* (\S+)$", self.fetch("/metrics").text, re.MULTILINE)
        assert found, series
        return sum(map(float, found))

    def terminate(self):
        self.terminated = True
        self.process.terminate()

    def close(self):
        """Every test also checks that the daemon has survived it."""
        if not self.terminated:
            self.terminate()
        assert self.process.wait(PATIENCE) == 0, self.log_file.read_text()


def sparql_path(query, **parameters):
    return "/sparql?" + urllib.parse.urlencode({"query": query, **parameters}, doseq=True)


def names_in(json_results):
    return sorted(row["name"]["value"] for row in json.loads(json_results)["results"]["bindings"])


class Line:
    """A TCP connection, with methods for the messaging protocol."""

    def __init__(self, address, source="127.0.0.1"):
        host, _, port = address.rpartition(":")
        self.socket = socket.create_connection((host, int(port)), PATIENCE, (source, 0))
        self.reader = self.socket.makefile("rb")

    def send(self, type, **fields):
        self.socket.sendall(json.dumps({"type": type, **fields}).encode() + b"\n")

    def receive(self, *types):
        """The next message of one of these types, or of any. None if the daemon closes the connection first."""
        for message in map(json.loads, self.reader):
            if not types or message["type"] in types:
                return message
        return None

    def greet(self, **fields):
        self.send("hello", **{"version": 1, **fields})
        return self.receive()

    def answer(self):
        """The sorted first column of the rows that come until a query finishes, and that last message."""
        values = []
        while (message := self.receive("rows", "finished", "error"))["type"] == "rows":
            values += [row[0]["value"] for row in message["rows"]]
        return sorted(values), message

    def ask(self, query, **options):
        self.send("submit", id=1, query=query, options=options)
        return self.answer()

    def close(self):
        self.reader.close()
        self.socket.close()


class DaemonTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.web = self.own(Web())

    def own(self, thing):
        return self.enterContext(contextlib.closing(thing))

    def write(self, name, content):
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return str(self.folder / name)

    def launch(self, *arguments):
        self.daemon = self.own(Daemon([WEND, *arguments, *FREE_PORTS], Path(tempfile.mkdtemp(dir=self.folder), "log")))
        return self.daemon.await_start()

    def serve(self, *options, settings="", allow="127.0.0.1/32", drain_timeout=0):
        settings = f"drain_timeout = {drain_timeout}\n{settings}"
        allowed = ["--allow-net", allow] if allow else []
        return self.launch("serve", "--config", self.write("wend.toml", settings), *LOOPBACK_ONLY, *allowed, *options)

    def connect(self):
        line = self.own(Line(self.daemon.address))
        self.assertEqual(line.greet()["type"], "welcome")
        return line

    def assert_still_serves(self):
        self.assertEqual(self.connect().ask(self.web.query(NAMES))[0], ALL_NAMES)
        self.assertEqual(names_in(self.daemon.sparql(self.web.query(NAMES)).text), ALL_NAMES)

    def await_idle(self):
        """No query runs, and the web is left alone."""
        eventually(lambda: self.daemon.metric("wend_queries_running") == 0)
        settled(lambda: len(self.web.requests))
