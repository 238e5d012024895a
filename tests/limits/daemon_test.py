"""Connections, output and the log. The limits of messages and requests are tried with them, in tests/server."""

import json
import select

from support import ENDLESS, HELD, Line, eventually, numbers, run, settled
from trial import KIB, MIB, LimitTest, MuteHost, Stopwatch, allow_many_files, either_side_of, wend


class Connections(LimitTest):
    def test_1024_are_served_and_any_further_one_is_told_why_not(self):
        allow_many_files()
        self.serve()
        for _ in range(1024):
            self.connect()
        for _ in range(70):
            self.assertEqual(self.own(Line(self.daemon.address)).receive()["code"], "too_many_clients")

    def test_probes_are_answered_however_many_connections_idle(self):
        self.serve(settings="max_clients = 2")
        for _ in range(100):
            self.own(Line(self.daemon.http_address))
        statuses = [self.daemon.fetch(path).status for path in ("/healthz", "/readyz", "/metrics", "/", "/sparql")]
        self.assertEqual(statuses, [200, 200, 200, 503, 503])

    def test_a_tls_handshake_must_arrive_in_time(self):
        run("openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=wend", "-keyout", "key.pem",
            "-out", "certificate.pem", cwd=self.folder, check=True)
        self.serve(settings="tls_certificate = 'certificate.pem'\ntls_key = 'key.pem'\nrequest_timeout = 0.5")
        for address in (self.daemon.address, self.daemon.http_address):
            stopwatch = Stopwatch()
            self.assertEqual(self.own(Line(address)).reader.read(), b"")
            self.assertGreaterEqual(stopwatch.seconds, 0.5)

    def test_a_client_waits_15_seconds_for_its_welcome(self):
        stopwatch = Stopwatch()
        ended = wend("query", "-e", "ASK {}", "--connect", self.own(MuteHost()).address)
        self.assertEqual(ended.returncode, 1)
        self.assertGreaterEqual(stopwatch.seconds, 15)

    @either_side_of(256 * KIB)
    def test_256_kib_of_further_requests_may_wait_for_an_answer(self, size, within):
        self.serve()
        line = self.own(Line(self.daemon.http_address))
        query = self.web.query(HELD).encode()
        line.socket.sendall(b"POST /sparql HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/sparql-query\r\n"
                            b"Content-Length: %d\r\n\r\n%s" % (len(query), query))
        self.assertIn(b"200", line.reader.readline())
        line.socket.sendall(b"GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n".ljust(size))
        if within:
            self.web.release.set()
        self.assertEqual(line.reader.read().endswith(b"ok\n"), within)


class Queries(LimitTest):
    def test_128_run_at_once(self):
        self.serve(settings="max_client_queries = 129")
        line = self.connect()
        for id in range(128):
            line.send("submit", id=id, query=self.web.query(HELD))
            line.receive("rows")
        line.send("submit", id=128, query="ASK {}")
        finished = line.receive("finished")
        self.assertEqual((finished["id"], finished["ending"]), (128, "busy"))
        self.web.release.set()
        self.assertEqual([line.receive("finished")["complete"] for _ in range(128)], [True] * 128)

    def test_a_client_cannot_widen_the_time_the_memory_or_the_size_of_a_document(self):
        for setting, query, wish, cause in [("--timeout=0.5", numbers(12) + " OFFSET 999999999999", "timeout", "time"),
                                            ("--max-memory=1MiB", ENDLESS, "max_memory", "memory"),
                                            ("--max-document-size=1kB", ENDLESS, "max_document_size", "starting")]:
            self.serve(setting)
            self.assertIn(cause, self.connect().ask(self.web.query(query), **{wish: 1 << 40})[1]["message"])


class Output(LimitTest):
    def test_a_query_without_credit_fetches_until_8192_rows_wait(self):
        self.serve()
        self.connect().send("submit", id=1, query=self.web.query(ENDLESS), credit=0)
        eventually(lambda: 200 * len(self.web.requests) >= 8192)
        self.assertLess(200 * settled(lambda: len(self.web.requests)), 2 * 8192)

    def test_a_client_that_leaves_16_mib_unread_is_not_listened_to_until_it_reads(self):
        self.serve()
        line = self.connect()
        line.socket.setblocking(False)
        # Each of these brings an error that is longer than itself.
        faulty = (json.dumps({"type": "x" * 100}) + "\n").encode() * 100
        sent = 0
        while select.select([], [line.socket], [], 1)[1]:
            sent += line.socket.send(faulty[sent % len(faulty):])
            self.assertLess(sent, 64 * MIB)
        self.assert_still_serves()

    @either_side_of(2000)
    def test_a_text_in_the_log_is_cut_after_2000_bytes(self, size, _):
        self.serve("--log-level", "debug")
        query = "SELECT (1 AS ?one) {} #".ljust(size, "x")
        self.connect().ask(query)
        self.assertEqual(self.daemon.await_log("query_text")["text"], query[:2000])

    @either_side_of(1000)
    def test_a_header_field_is_cut_after_1000_bytes(self, size, _):
        self.serve()

        def cause_for(name):
            response = self.daemon.sparql("SELECT * { ?s ?p ?o }", endpoint=f"{self.web.origin}/{name}")
            return response.headers["Wend-Incomplete-Because"]
        short = cause_for("x")
        name = "x" * (1 + size - len(short))
        self.assertEqual(cause_for(name), short.replace("/x", "/" + name)[:1000])
