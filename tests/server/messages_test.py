"""The messaging protocol."""

import concurrent.futures
import contextlib
import json
import random
import sys
import time

from support import (ALL_NAMES, BROKEN, ENDLESS, HELD, NAMES, ROOT, WEND, DaemonTest, Line, eventually, names_in,
                     numbers, run, settled)


class Queries(DaemonTest):
    def setUp(self):
        super().setUp()
        self.serve()

    def test_a_query_starts_gives_rows_and_finishes_complete(self):
        line = self.connect()
        line.send("submit", id=7, query=self.web.query(NAMES))
        started = line.receive()
        self.assertEqual((started["type"], started["id"], started["head"]["variables"]), ("started", 7, ["name"]))
        names, finished = line.answer()
        self.assertEqual(names, ALL_NAMES)
        self.assertEqual((finished["id"], finished["ending"], finished["complete"]), (7, "answered", True))
        self.assertEqual((finished["stats"]["rows"], finished["stats"]["requests"]), (3, 4))
        logged = self.daemon.await_log("query_finished")
        self.assertEqual((logged["query_id"], logged["rows"]), (finished["query_id"], 3))

    def test_progress_tells_what_each_query_node_has_fetched(self):
        line = self.connect()
        line.send("submit", id=1, query=self.web.query(HELD))
        eventually(lambda: any(node["node"] == "?it" and node["fetched"] > 0
                               for node in line.receive("progress")["stats"]["pruning"]["nodes"]))

    def test_no_row_comes_without_credit(self):
        line = self.connect()
        line.send("submit", id=1, query=numbers(2), credit=10)
        received = 0
        while received < 10:
            received += len(line.receive("rows")["rows"])
        line.send("submit", id=2, query="ASK { FILTER (false) }")
        self.assertEqual((received, line.receive("rows", "finished")["id"]), (10, 2))
        line.send("credit", id=1, rows=90)
        self.assertEqual(len(line.answer()[0]), 90)

    def test_a_query_overtakes_a_slower_one_on_the_same_connection(self):
        line = self.connect()
        line.send("submit", id=1, query=self.web.query(HELD))
        line.send("submit", id=2, query=self.web.query(NAMES))
        self.assertEqual(line.receive("finished")["id"], 2)
        self.web.release.set()
        self.assertEqual(line.receive("finished")["id"], 1)

    def test_cancel_ends_a_query_as_incomplete(self):
        line = self.connect()
        line.send("submit", id=1, query=self.web.query(ENDLESS))
        line.receive("rows")
        line.send("cancel", id=1)
        finished = line.receive("finished")
        self.assertEqual((finished["ending"], finished["complete"]), ("cancelled", False))
        self.await_idle()

    def test_cancel_ends_a_query_that_has_no_credit(self):
        line = self.connect()
        line.send("submit", id=1, query=self.web.query(ENDLESS), credit=1)
        line.receive("rows")
        line.send("cancel", id=1)
        self.assertEqual(line.receive("finished")["ending"], "cancelled")

    def test_a_client_that_leaves_stops_its_crawl(self):
        line = self.connect()
        line.send("submit", id=1, query=self.web.query(ENDLESS))
        line.receive("rows")
        line.close()
        self.daemon.await_log("query_abandoned")
        self.await_idle()

    def test_a_client_that_does_not_read_slows_only_its_own_crawl(self):
        line = self.connect()
        line.send("submit", id=1, query=self.web.query(ENDLESS))
        line.receive("rows")
        paused = settled(lambda: len(self.web.requests))
        self.assert_still_serves()
        while len(self.web.requests) < paused + 20:
            self.assertEqual(line.receive("rows", "finished")["type"], "rows")

    def test_a_document_that_fails_is_a_warning_and_makes_the_answer_incomplete(self):
        line = self.connect()
        line.send("submit", id=1, query=self.web.query(BROKEN))
        self.assertEqual(line.receive("warning")["url"], self.web.origin + "/broken")
        finished = line.receive("finished")
        self.assertEqual((finished["ending"], finished["complete"]), ("answered", False))

    def test_a_bad_query_or_option_ends_only_that_query(self):
        line = self.connect()
        finished = line.ask("SELECT *\nWHERE { ?s ?p }")[1]
        self.assertEqual((finished["ending"], finished["line"], finished["column"]), ("bad_query", 2, 15))
        for options, cause in [({"mode": "fast"}, "options.mode"), ({"colour": 1}, "options.colour"),
                               ({"recall": 2}, "recall"), ({"timeout": -1}, "options.timeout"),
                               ({"seeds": "http://127.0.0.1/"}, "options.seeds")]:
            with self.subTest(options):
                finished = line.ask("ASK {}", **options)[1]
                self.assertEqual(finished["ending"], "bad_query")
                self.assertIn(cause, finished["message"])
        self.assertEqual(line.ask(self.web.query(NAMES))[0], ALL_NAMES)

    def test_data_travels_with_a_query(self):
        data = [{"name": "a.ttl", "text": '<urn:a> <urn:b> "größe\\n" .'}]
        self.assertEqual(self.connect().ask("SELECT ?o { ?s ?p ?o }", data=data)[0], ["größe\n"])

    def test_queries_share_the_cache_and_requests_in_flight(self):
        lines = [self.connect() for _ in range(3)]
        for line in lines:
            line.send("submit", id=1, query=self.web.query(HELD))
            line.receive("rows")
        self.web.release.set()
        self.assertEqual([line.answer()[0] for line in lines], [["dogwood"]] * 3)
        self.assertCountEqual(self.web.requests, ["/held-start", "/alder", "/held"])

    def test_64_clients_of_both_protocols_each_get_their_own_answer(self):
        self.web.pages.update({f"/{n}": f'<> :name "{n}" .' for n in range(128)})
        self.web.pages.update({f"/list/{n}": f"<> :lists </held>, </{n}>, </{n + 64}> ." for n in range(64)})

        def ask(n):
            query = self.web.query(NAMES.replace("/start", f"/list/{n}"))
            if n % 2:
                return names_in(self.daemon.sparql(query).text)
            with contextlib.closing(Line(self.daemon.address)) as line:
                line.greet()
                return line.ask(query)[0]

        with concurrent.futures.ThreadPoolExecutor(64) as pool:
            answers = pool.map(ask, range(64))
            eventually(lambda: self.daemon.metric("wend_queries_running") == 64)
            self.web.release.set()
            self.assertEqual(list(answers), [sorted([str(n), str(n + 64), "dogwood"]) for n in range(64)])


class Limits(DaemonTest):
    def test_a_query_past_the_admission_limit_is_told_when_to_retry(self):
        self.serve("--max-queries", "1")
        first = self.connect()
        first.send("submit", id=1, query=self.web.query(HELD))
        first.receive("rows")
        refused = self.connect().ask("ASK {}")[1]
        self.assertEqual(refused["ending"], "busy")
        self.assertGreater(refused["retry_after"], 0)
        response = self.daemon.sparql("ASK {}")
        self.assertEqual(response.status, 503)
        self.assertGreaterEqual(int(response.headers["Retry-After"]), 1)
        self.web.release.set()
        first.answer()
        self.assert_still_serves()

    def test_one_address_gets_only_its_share_of_the_queries_over_both_protocols(self):
        self.serve(settings="max_client_queries = 2")
        holders = [self.connect(), self.connect()]
        for line in holders:
            line.send("submit", id=1, query=self.web.query(HELD))
            line.receive("rows")
        refused = self.connect().ask("ASK {}")[1]
        self.assertEqual((refused["ending"], refused["retry_after"]), ("busy", 1))
        self.assertEqual(self.daemon.sparql("ASK {}").status, 503)
        other = self.own(Line(self.daemon.address, source="127.0.0.2"))
        other.greet()
        self.assertEqual(other.ask(self.web.query(NAMES))[0], ALL_NAMES)

        holders[0].close()
        self.daemon.await_log("query_abandoned")
        self.assert_still_serves()

    def test_a_client_can_narrow_a_budget_but_not_widen_it(self):
        self.serve("--max-documents", "5")
        for asked, granted in [(2, 2), (1000, 5)]:
            names, finished = self.connect().ask(self.web.query(ENDLESS), max_documents=asked)
            self.assertEqual((finished["ending"], len(names)), ("cut_short", 200 * granted))

    def test_a_query_that_runs_out_of_memory_disturbs_no_other(self):
        self.serve("--max-memory", "2MiB")
        self.assertEqual(self.connect().ask(self.web.query(ENDLESS))[1]["ending"], "cut_short")
        self.assert_still_serves()

    def test_a_message_may_be_as_large_as_the_limit_and_no_larger(self):
        self.serve()
        line = self.connect()
        submit = json.dumps({"type": "submit", "id": 1, "query": "ASK {}"}).encode()
        line.socket.sendall(submit.ljust(32 << 20) + b"\n")
        self.assertEqual(line.receive("finished")["ending"], "answered")
        line.socket.sendall(submit.ljust((32 << 20) + 1) + b"\n")
        self.assertEqual((line.receive()["code"], line.receive()), ("too_large", None))

    def test_a_message_may_nest_32_deep_and_no_deeper(self):
        self.serve()
        for depth, reply in [(32, "welcome"), (33, "error")]:
            nested = json.loads("[" * (depth - 1) + "]" * (depth - 1))
            self.assertEqual(self.own(Line(self.daemon.address)).greet(extra=nested)["type"], reply)

    def test_a_hello_may_have_16_kib_and_no_more(self):
        self.serve()
        for size, reply in [(16384, "welcome"), (16385, "error")]:
            line = self.own(Line(self.daemon.address))
            line.socket.sendall(b'{"type":"hello","version":1}'.ljust(size) + b"\n")
            self.assertEqual(line.receive()["type"], reply)

    def test_a_connection_past_the_limit_is_turned_away_until_one_leaves(self):
        self.serve(settings="max_clients = 2")
        first, _ = self.connect(), self.connect()
        self.assertEqual(self.own(Line(self.daemon.address)).receive()["code"], "too_many_clients")
        first.close()
        eventually(lambda: self.own(Line(self.daemon.address)).greet()["type"] == "welcome")


class BadInput(DaemonTest):
    def test_what_is_no_message_gets_an_error_and_a_close(self):
        self.serve()
        for garbage in [b"hello", b"[]", b"{}", b'{"type":"\xff"}', b"[" * 10000, random.Random(1).randbytes(5000)]:
            with self.subTest(garbage[:20]):
                line = self.connect()
                line.socket.sendall(garbage + b"\n")
                self.assertEqual((line.receive()["code"], line.receive()), ("malformed", None))
        self.assert_still_serves()

    def test_a_faulty_message_leaves_the_connection_and_its_queries_alone(self):
        self.serve()
        line = self.connect()
        line.send("submit", id=1, query=self.web.query(HELD))
        line.receive("rows")
        for type, fields, code in [("dance", {}, "unknown_type"), ("submit", {"id": 2}, "bad_field"),
                                   ("credit", {"id": 1, "rows": -1}, "bad_field"),
                                   ("submit", {"id": 1, "query": "ASK {}"}, "duplicate_id")]:
            line.send(type, **fields)
            self.assertEqual(line.receive("error")["code"], code)
        line.send("cancel", id=99)
        self.web.release.set()
        self.assertEqual(line.answer()[0], ["dogwood"])

    def test_a_connection_must_start_with_a_hello_of_this_version(self):
        self.serve()
        self.assertEqual(self.own(Line(self.daemon.address)).greet(version=2)["code"], "unsupported_version")
        self.assertEqual(self.own(Line(self.daemon.address)).ask("ASK {}")[1]["code"], "hello_expected")

    def test_a_byte_order_mark_crlf_and_blank_lines_are_fine(self):
        self.serve()
        line = self.own(Line(self.daemon.address))
        line.socket.sendall('\ufeff{"type":"hello","version":1}\r\n\r\n'
                            '{"type":"submit","id":1,"query":"ASK {}"}\r\n'.encode())
        self.assertEqual(line.receive("finished", "error").get("ending"), "answered")

    def test_each_kind_of_stall_is_ended_by_its_time_out(self):
        self.serve(settings="request_timeout = 2\nidle_timeout = 2\nsend_timeout = 2")
        silent = self.own(Line(self.daemon.address))
        idle = self.connect()
        halfway = self.connect()
        halfway.socket.sendall(b'{"type":"sub')
        stingy = self.connect()
        stingy.send("submit", id=1, query=numbers(1), credit=1)
        for line, awaited in [(silent, "a hello"), (idle, "a query"), (halfway, "the rest"), (stingy, "credit")]:
            error = line.receive("error")
            self.assertEqual((error["code"], line.receive()), ("timeout", None))
            self.assertIn(awaited, error["message"])

    def test_a_client_that_never_reads_is_dropped(self):
        self.serve(settings="send_timeout = 1")
        self.connect().send("submit", id=1, query=self.web.query(ENDLESS))
        self.daemon.await_log("query_abandoned")

    def test_a_slow_query_outlasts_the_time_outs_of_its_connection(self):
        self.serve(settings="request_timeout = 2\nidle_timeout = 2\nsend_timeout = 2")
        line = self.connect()
        line.send("submit", id=1, query=self.web.query(HELD))
        time.sleep(2.5)
        self.web.release.set()
        self.assertEqual(line.answer()[0], ["alder", "dogwood"])


class Clients(DaemonTest):
    def query(self, text, *options):
        return run(WEND, "query", "--connect", self.daemon.address, "-e", self.web.query(text), *options)

    def test_wend_query_prints_rows_and_exits_as_it_does_alone(self):
        self.serve()
        stats = self.folder / "stats.json"
        answered = self.query(NAMES, "--format", "csv", "--stats", stats)
        self.assertEqual((answered.returncode, sorted(answered.stdout.split())), (0, ALL_NAMES + ["name"]))
        self.assertEqual(json.loads(stats.read_text())["requests"], 4)
        self.assertEqual(self.query("SELECT").returncode, 2)
        self.assertEqual(self.query(ENDLESS, "--max-documents", "2").returncode, 3)
        self.assertEqual(self.query(NAMES.replace("/start", "/nowhere")).returncode, 1)
        self.assertEqual(len(self.query(numbers(4)).stdout.splitlines()), 10001)

    def test_wend_query_sends_its_files_along(self):
        self.serve()
        data = self.write("data.ttl", '<urn:a> <urn:b> "mine" .'.encode("utf-16"))
        self.assertEqual(self.query("SELECT ?o { ?s ?p ?o }", "--data", data).stdout, '?o\n"mine"\n')

    def test_wend_query_says_what_is_wrong_with_the_daemon(self):
        self.serve(settings="max_request_size = '10 kB'")
        wrong_port = run(WEND, "query", "--connect", self.daemon.http_address, "-e", "ASK {}")
        self.assertIn("HTTP port", wrong_port.stderr)
        too_large = self.query("ASK {}", "--data", self.write("data.ttl", "#" * 20_000_000))
        self.assertIn("10000 bytes", too_large.stderr)
        self.daemon.close()
        away = self.query("ASK {}")
        self.assertIn(self.daemon.address, away.stderr)
        self.assertEqual([ended.returncode for ended in (wrong_port, too_large, away)], [1, 1, 1])

    def test_the_python_example_prints_rows_and_tells_a_short_answer(self):
        self.serve()
        example = [sys.executable, ROOT / "examples/client.py", self.daemon.address]
        answered = run(*example, self.web.query(NAMES))
        self.assertEqual((answered.returncode, sorted(answered.stdout.split())), (0, ALL_NAMES))
        self.assertEqual(len(run(*example, numbers(4)).stdout.splitlines()), 10000)
        self.assertEqual(run(*example, self.web.query(BROKEN)).returncode, 3)
        self.assertIn("line 1", run(*example, "SELECT").stderr)
