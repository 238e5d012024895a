"""The trace of a query's requests, and saving what it read."""

import json

from support import ALL_NAMES, HELD, LOOPBACK_ONLY, NAMES, WEND, DaemonTest, names_in, run


class QueryTest(DaemonTest):
    def query(self, text, *options):
        return run(WEND, "query", "-e", self.web.query(text), "--format", "json", *LOOPBACK_ONLY, *options)


class Trace(QueryTest):
    def trace(self, text, *options):
        """The entries by the path of their URL, with the server's origin left out."""
        file = self.folder / "trace.jsonl"
        self.query(text, "--trace-file", file, *options)
        entries = [json.loads(line.replace(self.web.origin, "")) for line in file.read_text().splitlines()]
        self.assertEqual(len({entry["url"] for entry in entries}), len(entries))
        return {entry["url"]: entry for entry in entries}

    def test_each_request_has_its_figures_and_its_cause(self):
        self.web.pages.update({"/alder": (303, {"Location": "/alder.ttl"}, ""), "/birch": (404, {}, ""),
                               "/alder.ttl": '</alder> :name "alder" ; :height 20 .'})
        trace = self.trace(NAMES)
        self.assertCountEqual(trace, self.web.requests)
        self.assertEqual({url: (entry["status"], entry["triples"], entry["led_by"]) for url, entry in trace.items()}, {
            "/start": (200, 3, "pattern </start> :lists ?it"),
            "/alder": (303, 0, "pattern ?it :name ?name, link in /start"),
            "/birch": (404, 0, "pattern ?it :name ?name, link in /start"),
            "/cedar": (200, 1, "pattern ?it :name ?name, link in /start"),
            "/alder.ttl": (200, 1, "forwarded by /alder")})
        self.assertEqual(trace["/cedar"]["bytes"], len(self.web.page("/cedar")[2]))
        self.assertGreater(trace["/cedar"]["seconds"], 0)
        self.assertGreater(trace["/cedar"]["started"], trace["/start"]["started"])

    def test_a_query_to_an_endpoint_is_shown(self):
        self.web.pages["/sparql"] = (200, {"Content-Type": "application/sparql-results+json"},
                                     '{"head": {"vars": ["o"]}, "results": {"bindings": []}}')
        query = "SELECT ?o { SERVICE </sparql> { ?s :height ?o } }"
        self.assertIn("height", self.trace(query)["/sparql"]["query"])
        self.assertRegex(self.query(query, "--trace").stderr, r"(?s)trace: .* 200 .*/sparql .*\ntrace: .*height")
        self.assertIn("not saved", self.query(query, "--save", self.folder / "read.nq").stderr)

    def test_a_query_that_fails_or_is_cut_short_keeps_its_trace(self):
        self.assertEqual(self.trace("SELECT * { </absent> ?p ?o }")["/absent"]["status"], 404)
        self.assertIn("given up", self.trace(HELD + " LIMIT 1")["/held"]["outcome"])

    def test_it_comes_while_the_query_runs(self):
        self.serve()
        line = self.connect()
        line.send("submit", id=1, query=self.web.query(HELD), options={"trace": True})
        self.assertEqual(line.receive("trace")["entries"][0]["url"], self.web.origin + "/held-start")

    def test_it_takes_credit_as_rows_do(self):
        self.serve()
        line = self.connect()
        line.send("submit", id=1, query=self.web.query(NAMES), credit=1, options={"trace": True})
        received = 0
        while (message := line.receive("rows", "trace", "finished"))["type"] != "finished":
            self.assertEqual(len(message.get("rows") or message["entries"]), 1)
            received += 1
            line.send("credit", id=1, rows=1)
        self.assertEqual(received, 3 + 4)


class Saving(QueryTest):
    def test_what_was_read_answers_the_query_again_and_others_too(self):
        self.web.pages["/alder"] += r' <> :leaf [ :shape "round\u202E" ] .'
        self.web.pages["/birch"] += ' <> :leaf [ :shape "pointed" ] ; :said <<( :a :b "c"@en--ltr )>> .'
        local = self.write("local.ttl", "<urn:x> <urn:test:name> 'local' .")
        for name in ("read.nq", "READ.TRIG"):
            file = self.folder / name
            first = self.query(NAMES, "--save", file, "--data", local, "--reach", "plan")
            self.assertEqual(names_in(first.stdout), ALL_NAMES)
            self.web.requests.clear()
            for text, names in [(NAMES, ALL_NAMES),
                                ("SELECT ?name { ?s :name ?name }", ALL_NAMES + ["local"]),
                                ("SELECT ?name { </alder> :leaf/:shape ?name }", ["round\u202e"]),
                                ("SELECT ?name { ?s :said <<( :a :b ?name )>> }", ["c"]),
                                ("SELECT ?name { GRAPH </birch> { ?s :name ?name } }", ["birch"]),
                                ("SELECT ?name FROM </cedar> { ?s :name ?name }", ["cedar"])]:
                self.assertEqual(names_in(self.query(text, "--dataset", file).stdout), names, text)
            self.assertEqual(names_in(self.query(NAMES, "--data", file).stdout), ALL_NAMES)
            self.assertEqual(self.web.requests, [])

    def test_more_than_the_credit_window_comes_whole_through_a_daemon(self):
        self.web.pages["/alder"] += "".join(f"<> :ring {i} ." for i in range(20000))
        self.serve()
        file = self.folder / "read.nq"
        self.assertEqual(self.query(NAMES, "--save", file, "--connect", self.daemon.address).returncode, 0)
        self.assertEqual(len(file.read_text().splitlines()), 20006)

    def test_a_query_that_is_cut_short_saves_what_it_has(self):
        file = self.folder / "read.nq"
        self.assertEqual(self.query(NAMES, "--save", file, "--max-documents", "2").returncode, 3)
        self.assertEqual(len(file.read_text().splitlines()), 4)

    def test_a_query_that_fails_leaves_the_older_file(self):
        file = self.write("read.nq", "older")
        self.assertEqual(self.query("SELECT * { </absent> ?p ?o }", "--save", file).returncode, 1)
        self.assertEqual([path.read_text() for path in self.folder.glob("read*")], ["older"])

    def test_a_bad_name_costs_no_request(self):
        for option, name, words in [("--save", "read.ttl", ".nq or .trig"),
                                    ("--save", "absent/read.nq", "cannot write"),
                                    ("--trace-file", "absent/trace", "cannot write")]:
            ended = self.query(NAMES, option, self.folder / name)
            self.assertEqual((ended.returncode, self.web.requests), (2, []))
            self.assertIn(words, ended.stderr)
