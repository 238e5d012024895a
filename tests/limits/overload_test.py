"""No query takes the daemon down, or makes the others wait."""

import base64
import gzip
import os
import re
import socket
import unittest
from pathlib import Path

from support import ALL_NAMES, LOOPBACK_ONLY, NAMES, WEND, Web, eventually, numbers, run, settled
from trial import MIB, LimitTest, numbered

MEASURES_MEMORY = unittest.skipIf(os.environ.get("WEND_SANITIZE"), "a sanitizer holds freed memory back")
DUMP = base64.b64encode(gzip.compress(b"<x:s> a 0" + b",0" * 1_000_000 + b".\n") * 200).decode()


def values(name, count):
    return f"VALUES ?{name} {{ {numbered(count, '$')} }}"


class OverloadTest(LimitTest):
    def peak(self):
        return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{self.daemon.process.pid}/status").read_text())[1]) << 10


class LongWork(OverloadTest):
    """Each of these would take minutes."""

    WORK = {
        "a join": (numbers(12).replace("*", "(COUNT(*) AS ?n)"), {}),
        "regular expressions": (
            f"ASK {{ {values('a', 50_000)} FILTER REGEX('a', CONCAT('\\\\w{{100}}', STR(?a))) }}", {}),
        "local data": ("ASK { ?s ?p 1 }", {"data": [{"name": "dump.ttl.gz", "base64": DUMP}]}),
    }

    def test_it_obeys_its_time_out_and_a_cancel_and_lets_others_through(self):
        self.serve()
        for name, (query, options) in self.WORK.items():
            with self.subTest(name):
                line = self.connect()
                line.send("submit", id=1, query=query, options=options)
                self.assertEqual(self.connect().ask(query, timeout=0.3, **options)[1]["ending"], "cut_short")
                self.assert_still_serves()
                line.send("cancel", id=1)
                self.assertEqual(line.answer()[1]["ending"], "cancelled")


class Memory(OverloadTest):
    def test_the_parsed_query_and_the_values_of_functions_count_against_the_budget(self):
        self.serve("--max-memory", "4MiB")
        for query in (f"ASK {{ {values('a', 200_000)} }}",
                      f"ASK {{ BIND('{'x' * 3000}' AS ?a) FILTER(STRLEN(REPLACE(?a, 'x', CONCAT(?a, ?a, ?a))) = 0) }}"):
            self.assertIn("memory budget", self.connect().ask(query)[1]["message"])
        self.assert_still_serves()

    def test_a_document_whose_triples_do_not_fit_ends_the_query(self):
        self.web.pages["/alder"] = numbered(5000, f'<> :name "$ {"x" * 4000}" .')
        answer = self.query(NAMES, "--max-memory", "4MiB")
        self.assertEqual(answer.status, 3)
        self.assertIn("memory budget", answer.errors)

    @MEASURES_MEMORY
    def test_large_documents_wait_their_turn_and_are_all_read(self):
        body = gzip.compress(f'<a> <b> "{"x" * 100_000}" .\n'.encode() * 100 + b'<> <urn:test:name> "it" .', 1)
        paths = [f"/large{i}" for i in range(24)]
        self.web.pages.update({path: (200, {"Content-Encoding": "gzip"}, body) for path in paths})
        self.list(*paths)
        self.serve("--max-memory", "16MiB", "--per-host", "24", "--memory-cache-size", "0")
        names, finished = self.connect().ask(self.web.query(NAMES))
        self.assertEqual((len(names), finished["stats"]["complete"]), (24, True))
        self.assertLess(self.peak(), 160 * MIB)

    @MEASURES_MEMORY
    def test_rows_wait_for_a_slow_reader_by_their_bytes(self):
        self.serve()
        line = self.connect()
        line.send("submit", id=1, query=f"SELECT ?text {{ {values('a', 2000)} BIND('{'x' * 200_000}' AS ?text) }}")
        eventually(lambda: self.daemon.metric("wend_rows_waiting") > 0)
        settled(self.peak)
        self.assertLess(self.peak(), 100 * MIB)

    @MEASURES_MEMORY
    def test_at_the_limit_of_the_process_the_largest_query_fails_and_no_other(self):
        self.serve("--memory-limit", "128MiB")
        waiting = self.connect()
        waiting.send("submit", id=1, query=self.web.query(NAMES), credit=0)
        growing = f"SELECT (COUNT(DISTINCT CONCAT(STR(?a), '{'x' * 5000}', STR(?b))) AS ?n) {{ %s %s }}"
        _, finished = self.connect().ask(growing % (values("a", 1000), values("b", 1000)))
        self.assertEqual((finished["ending"], finished["message"]), ("failed", "the machine has run out of memory"))
        self.assertLess(self.peak(), 140 * MIB)
        waiting.send("credit", id=1, rows=10)
        self.assertEqual(waiting.answer()[0], ALL_NAMES)

    @MEASURES_MEMORY
    def test_half_sent_messages_are_read_only_as_far_as_there_is_room(self):
        self.serve("--memory-limit", "128MiB")
        for _ in range(20):
            line = self.connect()
            line.socket.settimeout(0.1)
            try:
                line.socket.sendall(b" " * (20 * MIB))
            except socket.timeout:
                pass
        self.assert_still_serves()
        self.assertLess(self.peak(), 128 * MIB)

    @MEASURES_MEMORY
    def test_large_messages_all_arrive_when_they_have_to_take_turns(self):
        self.serve("--memory-limit", "128MiB")
        lines = [self.connect() for _ in range(4)]
        for line in lines:
            line.socket.sendall(b" " * (2 * MIB + 100_000))
        # Any of them may have the first turn, so all are ended before one is waited for.
        for line in lines:
            line.send("submit", id=1, query=self.web.query(NAMES))
        for line in lines:
            self.assertEqual(line.answer()[0], ALL_NAMES)


class ManyHosts(OverloadTest):
    def list_hosts(self, count):
        hosts = [self.own(Web(f"127.0.4.{i + 1}")) for i in range(count)]
        self.list(*(f"{host.origin}/alder" for host in hosts))
        return hosts

    def test_they_are_all_read_with_few_descriptors(self):
        self.list_hosts(50)
        ended = run("prlimit", "--nofile=40", WEND, "query", "-e", self.web.query(NAMES), *LOOPBACK_ONLY)
        self.assertEqual((ended.returncode, ended.stdout.count("alder"), ended.stderr), (0, 50, ""))

    def test_several_dereferencers_split_them_and_ask_each_once(self):
        hosts = self.list_hosts(12)
        self.serve(settings="[web]\ndereferencers = 3", allow="127.0.0.0/8")
        for _ in range(2):
            self.assertEqual(self.connect().ask(self.web.query(NAMES))[0], 12 * ["alder"])
        self.assertEqual([len(host.requests) for host in hosts], 12 * [len(hosts[0].requests)])
        threads = Path(f"/proc/{self.daemon.process.pid}/task").glob("*/comm")
        self.assertEqual(sum(name.read_text() == "wend-fetcher\n" for name in threads), 3)
