"""A server that asks who is there, and a test case that queries it."""

import http.server
import json
import threading
from types import SimpleNamespace

from support import LOOPBACK_ONLY, WEND, DaemonTest, run

SELECT = "SELECT ?name { ?it <urn:test:name> ?name }"


def results(*names):
    rows = [{"it": {"type": "uri", "value": f"urn:test:{name}"}, "name": {"type": "literal", "value": name}}
            for name in names]
    body = json.dumps({"head": {"vars": ["it", "name"]}, "results": {"bindings": rows}})
    return 200, {"Content-Type": "application/sparql-results+json"}, body


def turtle(text):
    return 200, {"Content-Type": "text/turtle", "Cache-Control": "max-age=600"}, "@prefix : <urn:test:> .\n" + text


class Handler(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    wbufsize = -1

    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        request = SimpleNamespace(method=self.command, target=self.path, path=self.path.partition("?")[0], body=body,
                                  headers=self.headers, authorization=self.headers.get("Authorization", ""))
        with self.server.lock:
            self.server.seen.append(request)
            status, headers, text = (404, {}, "") if request.path == "/robots.txt" else self.server.answer(request)
            request.status = status
        self.send_response(status)
        for name, value in {"Content-Length": len(text.encode()), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(text.encode())

    do_POST = do_GET

    def log_message(self, *_):
        pass


class Guarded(http.server.ThreadingHTTPServer):
    """`answer` gives the status, headers and body for a request. `seen` lists them all."""

    request_queue_size = 256

    def __init__(self, answer):
        super().__init__(("127.0.0.1", 0), Handler)
        self.answer, self.seen, self.lock = answer, [], threading.Lock()
        self.authority = f"127.0.0.1:{self.server_port}"
        self.origin = f"http://{self.authority}"
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def schemes(self):
        return {request.authorization.partition(" ")[0] for request in self.seen}

    def close(self):
        self.shutdown()
        self.server_close()


class LoginTest(DaemonTest):
    def login_file(self, *logins):
        tables = ["[[logins]]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in login.items())
                  for login in logins]
        return ["--login-file", self.write("logins.toml", "\n".join(tables))]

    def query(self, text, *options):
        """The ended process, with its sorted first column as `names`, and its `stats`."""
        ended = run(WEND, "query", "-e", text, "--format", "csv", "--stats", self.folder / "stats", *LOOPBACK_ONLY,
                    *options)
        ended.names = sorted(ended.stdout.splitlines()[1:])
        ended.stats = json.loads((self.folder / "stats").read_text())
        return ended

    def assert_answers(self, ended, names):
        self.assertEqual((ended.names, ended.returncode, ended.stats["complete"]), (names, 0, True), ended.stderr)
