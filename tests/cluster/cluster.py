"""A daemon with workers, and a web of several hosts whose documents can be held back."""

import collections
import http.server
import subprocess
import tempfile
import threading
from pathlib import Path

from support import PATIENCE, ROOT, WEND, Daemon, DaemonTest, Page, eventually

HOSTS = 12
MEMBERS = 1200


class Clubs(http.server.ThreadingHTTPServer):
    """One host of a web in which /root lists members on all hosts. Every fifth member is keen, and has a name."""

    request_queue_size = 256

    def __init__(self, web, host):
        super().__init__((host, 0), Page)
        self.web = web
        self.origin = f"http://{host}:{self.server_port}"
        self.requests = web.requests
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def page(self, path):
        if path == "/root":
            return 200, {}, "".join(f"<> <urn:lists> <{self.web.member(i)}> .\n" for i in range(MEMBERS))
        if path == "/robots.txt":
            return 404, {}, ""
        self.web.hold(self.origin)
        return 200, {}, f'<> <urn:name> "{path}" .' if path.startswith("/keen") else ""

    def handle_error(self, *_):
        """A worker that is lost drops its connections."""


class ClubWeb:
    """Answers so many members as `allow` says, and holds the others back."""

    NAMES = sorted(f"/keen{i}" for i in range(0, MEMBERS, 5))

    def __init__(self, network="127.0.3"):
        self.requests = []
        self.allowed = MEMBERS * 100
        self.held = collections.Counter()
        self.peak = 0
        self.changed = threading.Condition()
        self.hosts = [Clubs(self, f"{network}.{i + 1}") for i in range(HOSTS)]
        self.query = f"SELECT ?name {{ <{self.hosts[0].origin}/root> <urn:lists> ?it . ?it <urn:name> ?name }}"

    def member(self, i):
        return f"{self.hosts[i % HOSTS].origin}/{'member' if i % 5 else 'keen'}{i}"

    def hold(self, host):
        with self.changed:
            self.held[host] += 1
            self.peak = max(self.peak, self.held[host])
            self.changed.wait_for(lambda: self.allowed > 0)
            self.allowed -= 1
            self.held[host] -= 1

    def allow(self, count=MEMBERS * 100):
        with self.changed:
            self.allowed = count
            self.changed.notify_all()

    def await_hold(self):
        eventually(lambda: self.allowed == 0 and self.held.total() >= HOSTS)

    def close(self):
        self.allow()
        for host in self.hosts:
            host.shutdown()
            host.server_close()


class ClusterTest(DaemonTest):
    def open_cluster(self, *options, address="127.0.0.1:0", settings="", allow="127.0.0.0/8"):
        self.serve("--cluster", address, *options, settings=settings, allow=allow)
        self.address = self.await_notice(self.daemon, "workers may join at").split()[-1]

    def start_worker(self, name, settings="", prefix=()):
        config = self.write(f"{name}.toml", settings)
        command = [*prefix, WEND, "worker", "--config", config, "--join", self.address, "--name", name]
        worker = Daemon(command, Path(tempfile.mkdtemp(dir=self.folder), "log"))
        self.addCleanup(worker.process.wait)
        self.addCleanup(worker.process.kill)
        return worker

    def join(self, *names, **options):
        expected = self.workers() + len(names)
        workers = [self.start_worker(name, **options) for name in names]
        self.await_workers(expected)
        return workers

    def workers(self):
        return self.daemon.metric("wend_workers(?= )")

    def await_workers(self, count):
        eventually(lambda: self.workers() == count)

    def await_notice(self, process, text):
        return eventually(lambda: [entry["message"] for entry in process.log("notice") if text in entry["message"]])[-1]

    def begin(self, query, **options):
        line = self.connect()
        line.send("submit", id=1, query=query, options=options)
        return line

    def assert_whole(self, line):
        names, finished = line.answer()
        self.assertEqual(names, ClubWeb.NAMES)
        self.assertTrue(finished["stats"]["complete"])

    def tls(self, name, authority="certificates"):
        """The [cluster] table of a node, with a new certificate."""
        folder = self.folder / authority
        subprocess.run([ROOT / "deploy" / "make-certificates", folder, name], check=True, capture_output=True,
                       timeout=PATIENCE)
        return f'[cluster]\nca = "{folder}/ca.pem"\ncertificate = "{folder}/{name}.pem"\nkey = "{folder}/{name}.key"\n'
