"""A query's budgets, its warnings, and the files and options of the command line."""

import gzip
import os
import re
import subprocess

from support import ENDLESS, HELD, NAMES, eventually, numbers, settled
from trial import GIB, MIB, LimitTest, Stopwatch, command, either_side_of, numbered, wend


def named_document(size):
    return b'<> <urn:test:name> "large" .'.ljust(size)


class Budgets(LimitTest):
    def test_the_time_out_keeps_the_rows_found(self):
        data = self.write("near.ttl", f'<{self.web.origin}/held-start> <urn:test:lists> [ <urn:test:name> "near" ] .')
        answer = self.query(HELD, "--timeout", 3, "--data", data, "--reach", "plan")
        self.assert_verdict(answer, False, "time budget")
        self.assertEqual(answer.status, 3)
        self.assertIn("near", answer.rows)
        self.assertGreaterEqual(answer.stats["seconds"], 3)

    def test_rows_that_were_held_back_get_two_more_seconds(self):
        self.assertEqual(self.query("SELECT (COUNT(*) AS ?n) { </held> ?p ?o }", "--timeout", 1).rows, ["0"])
        answer = self.query(numbers(14).replace("*", "(COUNT(*) AS ?n)"), "--timeout", 1)
        self.assertEqual((answer.status, answer.rows), (3, []))
        self.assertGreaterEqual(answer.stats["seconds"], 3)

    @either_side_of(3)
    def test_a_query_reads_as_many_documents_as_its_budget(self, documents, within):
        self.list(*["/alder", "/birch", "/cedar"][:documents - 1])
        answer = self.query(NAMES, "--max-documents", 3)
        self.assert_verdict(answer, within, "budget of 3 documents")
        self.assertEqual((answer.status, len(answer.rows), len(self.web.requests)), (0 if within else 3, 2, 3))

    def test_memory_stops_an_endless_crawl_unless_its_limit_comes_first(self):
        answer = self.query(ENDLESS, "--max-memory", "1MiB")
        self.assert_verdict(answer, False, "memory budget")
        self.assertTrue(answer.rows)
        answer = self.query(ENDLESS + " LIMIT 10", "--max-memory", "1MiB")
        self.assertEqual((answer.status, len(answer.rows)), (0, 10))

    def test_memory_stops_each_operator_that_hoards(self):
        data = self.write("data.ttl", numbered(20, "<urn:it> <urn:test:has> $ ."))
        doubled = "BIND('x' AS ?v0) " + numbered(24, "BIND(CONCAT(?v$, ?v$) AS ?v^)")
        for query in ["SELECT * { ?it :has ?a, ?b, ?c, ?d, ?e, ?f, ?g } ORDER BY ?d",
                      numbers(9) + " ORDER BY ?d0",
                      numbers(9).replace("*", "(COUNT(DISTINCT *) AS ?n)"),
                      numbers(9).replace("*", "(GROUP_CONCAT(STR(?d0)) AS ?all)"),
                      "ASK { %s VALUES ?n { %s } BIND(CONCAT(?v24, ?n) AS ?long) FILTER(?long = '') }"
                      % (doubled, numbered(1000, "'$'"))]:
            with self.subTest(query[:60]):
                answer = self.query(query, "--max-memory", "8MiB", "--reach", "none", "--data", data)
                self.assert_verdict(answer, False, "memory budget")
                self.assertEqual(answer.status, 3)

    def assert_document_size(self, within, limit, *options):
        self.list("/large", "/alder")
        answer = self.query(NAMES, *options)
        self.assert_verdict(answer, within, f"limit of {limit} bytes")
        self.assertEqual((answer.status, answer.rows), (0, ["alder", "large"] if within else ["alder"]))

    @either_side_of(64 * MIB)
    def test_a_document_may_have_64_mib_unless_more_is_allowed(self, size, within):
        self.web.pages["/large"] = (200, {}, named_document(size))
        self.assert_document_size(within, 64 * MIB)
        self.assert_document_size(True, 65 * MIB, "--max-document-size", "65MiB")

    @either_side_of(1_000_000)
    def test_the_size_of_a_document_counts_after_decompression(self, size, within):
        for headers in [{"Content-Encoding": "gzip"}, {"Content-Type": "application/gzip"}]:
            self.web.pages["/large"] = (200, headers, gzip.compress(named_document(size)))
            self.assert_document_size(within, 1_000_000, "--max-document-size", "1MB")


class SlowReaders(LimitTest):
    def test_the_crawl_waits_for_a_reader_that_takes_nothing(self):
        query = self.start_query(ENDLESS, stdout=subprocess.PIPE)
        eventually(lambda: self.web.requests)
        documents = settled(lambda: len(self.web.requests))
        self.assertLess(200 * documents, 30_000)
        for _ in range(30_000):
            self.assertTrue(query.stdout.readline())

    def test_rows_that_get_no_credit_after_a_time_out_are_dropped_after_a_second(self):
        self.serve()
        line = self.connect()
        stopwatch = Stopwatch()
        line.send("submit", id=1, query=numbers(9), credit=0, options={"timeout": 0.5})
        rows, finished = line.answer()
        self.assertEqual((rows, finished["ending"]), ([], "cut_short"))
        self.assertGreaterEqual(stopwatch.seconds, 1.5)


class Warnings(LimitTest):
    def list_missing(self, count):
        self.list(*(f"/missing{i}" for i in range(count)))

    @either_side_of(100)
    def test_a_hundred_are_shown_and_the_others_counted(self, count, within):
        self.list_missing(count)
        errors = self.query(NAMES).errors
        self.assertEqual(errors.count("warning: http"), 100)
        self.assertEqual(re.findall("and (.*) more warning", errors), [] if within else ["1"])

    @either_side_of(1000)
    def test_a_query_gives_a_thousand_and_then_says_that_it_has_more(self, count, within):
        self.list_missing(count)
        self.assertIn("and 900 more" if within else "and at least 901 more", self.query(NAMES).errors)
        self.serve()
        line = self.connect()
        line.send("submit", id=1, query=self.web.query(NAMES))
        warnings = []
        while (message := line.receive("warning", "finished"))["type"] == "warning":
            warnings.append(message["message"])
        self.assertEqual(warnings[999:], [warnings[0]] + ([] if within else ["further warnings are left out"]))

    @either_side_of(2000)
    def test_one_is_cut_after_2000_bytes(self, size, within):
        url = f"{self.web.origin}/".ljust(size, "x")
        self.list(url)
        self.assertIn(url + ": " if within else url[:-1] + "...: ", self.query(NAMES).errors)


class Files(LimitTest):
    @either_side_of(64 * MIB)
    def test_one_with_settings_headers_or_a_token_may_have_64_mib(self, size, within):
        blank = self.write("blank", b" " * size)
        for arguments in [["serve", "--check", "--config", blank],
                          ["query", "-e", "ASK {}", "--header-file", blank],
                          ["serve", "--check", "--token-file", self.write("token", b"secret".ljust(size))]]:
            ended = wend(*arguments)
            self.assertEqual(ended.returncode == 0, within, ended.stderr)
            self.assertEqual("limit of 64 MiB" in ended.stderr, not within)

    def test_an_endless_query_file_is_refused(self):
        ended = wend("query", "/dev/zero")
        self.assertEqual(ended.returncode, 2)
        self.assertIn("limit of 64 MiB", ended.stderr)

    def test_data_past_4_gib_or_a_larger_memory_budget_is_refused_unread(self):
        sparse = self.write("sparse.nt", "")
        for gibibytes, options in [(4, []), (4, ["--max-memory", "1MiB"]), (5, ["--max-memory", "5GiB"])]:
            os.truncate(sparse, gibibytes * GIB + 1)
            for source in ("--data", "--void"):
                answer = self.query("ASK {}", source, sparse, *options)
                self.assert_verdict(answer, False, f"limit of {gibibytes} GiB")
                self.assertEqual(answer.status, 1)


class Demo(LimitTest):
    def test_its_web_may_have_100000_universities_on_254_hosts(self):
        largest = command("demo", "--web-only", "--universities", 100_000, "--hosts", 254)
        demo = self.enterContext(subprocess.Popen(largest, stdout=subprocess.PIPE, text=True))
        self.addCleanup(demo.kill)
        self.assertIn("http://127.0.0.1:", demo.stdout.readline())
        for option, limit in [("--universities", 100_000), ("--hosts", 254)]:
            refused = wend("demo", "--web-only", option, limit + 1)
            self.assertEqual(refused.returncode, 2)
            self.assertIn(f"to {limit}", refused.stderr)
