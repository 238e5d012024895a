"""The SPARQL 1.1 Protocol, and HTTP below it."""

import http.client
import json
import urllib.parse
import xml.etree.ElementTree

import SPARQLWrapper

from support import (ALL_NAMES, BROKEN, ENDLESS, HELD, LOOPBACK_ONLY, NAMES, WEND, DaemonTest, Line, names_in, numbers,
                     run, settled, sparql_path)

GRAPH = "CONSTRUCT WHERE { </alder> :name ?name }"
DIRECT = {"Content-Type": "application/sparql-query"}
FORM = {"Content-Type": "application/x-www-form-urlencoded"}


class Operations(DaemonTest):
    def setUp(self):
        super().setUp()
        self.serve()
        self.endpoint = self.daemon.url + "sparql"

    def test_curl_can_get_and_post_in_both_ways(self):
        query = self.web.query(NAMES)
        for arguments in (["--get", "--data-urlencode", f"query={query}"], ["--data-urlencode", f"query={query}"],
                          ["-H", "Content-Type: application/sparql-query; charset=UTF-8", "--data-binary", query],
                          ["--http1.0", "--data-urlencode", f"query={query}"],
                          ["-H", "Transfer-Encoding: chunked", "-H", "Expect: 100-continue", "--data-urlencode",
                           f"query={query}"]):
            with self.subTest(arguments[:2]):
                self.assertEqual(names_in(run("curl", "-sSf", *arguments, self.endpoint).stdout), ALL_NAMES)

    def test_sparqlwrapper_reads_tables_truth_and_graphs(self):
        def ask(text, format, method=SPARQLWrapper.GET, request=SPARQLWrapper.URLENCODED):
            client = SPARQLWrapper.SPARQLWrapper(self.endpoint, returnFormat=format)
            client.setQuery(self.web.query(text))
            client.setMethod(method)
            client.setRequestMethod(request)
            return client.queryAndConvert()

        for way in [(), (SPARQLWrapper.POST,), (SPARQLWrapper.POST, SPARQLWrapper.POSTDIRECTLY)]:
            self.assertEqual(names_in(json.dumps(ask(NAMES, SPARQLWrapper.JSON, *way))), ALL_NAMES)
        self.assertEqual(len(ask(NAMES, SPARQLWrapper.XML).getElementsByTagName("result")), 3)
        self.assertIn(b"birch\r\n", ask(NAMES, SPARQLWrapper.CSV))
        self.assertIs(ask("ASK { </alder> :name ?name }", SPARQLWrapper.JSON)["boolean"], True)
        self.assertIn(b'"alder"', ask(GRAPH, SPARQLWrapper.TURTLE))
        self.assertEqual([str(name) for name in ask(GRAPH, SPARQLWrapper.XML).objects()], ["alder"])
        with self.assertRaises(SPARQLWrapper.SPARQLExceptions.QueryBadFormed):
            ask("SELECT {", SPARQLWrapper.JSON)

    def test_the_best_acceptable_format_is_sent(self):
        for text, accept, sent in [
                (NAMES, "*/*", "application/sparql-results+json"),
                (NAMES, "application/sparql-results+xml", "application/sparql-results+xml"),
                (NAMES, "text/csv;q=0.5, TEXT/Tab-Separated-Values; q=0.9", "text/tab-separated-values"),
                (NAMES, "text/*, text/tab-separated-values;q=0", "text/csv"),
                (NAMES, "text/turtle, application/json;q=0.1", "application/json"),
                (GRAPH, 'text/turtle;q=0.5, application/ld+json;profile="a,b;q=1";q=0.1', "text/turtle"),
                (GRAPH, "*/*", "text/turtle"),
                (GRAPH, "application/sparql-results+json, application/n-triples;q=0.2", "application/n-triples"),
                (GRAPH, "application/ld+json", "application/ld+json")]:
            with self.subTest(accept):
                response = self.daemon.sparql(self.web.query(text), {"Accept": accept})
                self.assertEqual(response.headers.get_content_type(), sent)
                self.assertIn("alder", response.text)
        self.assertEqual(self.daemon.sparql("SELECT (1 AS ?n) {}", format="csv").text, "n\r\n1\r\n")
        refused = self.daemon.sparql("ASK {}", {"Accept": "image/png"})
        self.assertEqual(refused.status, 406)
        self.assertIn("text/csv", refused.text)

    def test_parameters_name_the_seeds_the_graphs_and_the_mode(self):
        two = [self.web.origin + "/alder", self.web.origin + "/birch"]
        anywhere = self.web.query("SELECT ?name { ?it :name ?name }")
        self.assertEqual(names_in(self.daemon.sparql(anywhere, seed=two).text), ["alder", "birch"])
        self.assertEqual(names_in(self.daemon.sparql(anywhere, **{"default-graph-uri": two[0]}).text), ["alder"])
        in_graphs = self.web.query("SELECT ?name { GRAPH ?g { ?it :name ?name } }")
        self.assertEqual(names_in(self.daemon.sparql(in_graphs, **{"named-graph-uri": two[1]}).text), ["birch"])
        events = self.daemon.sparql(anywhere, {"Accept": "application/x-ndjson"}, mode="Adaptive", recall=".9").text
        self.assertEqual(json.loads(events.splitlines()[-1])["stats"]["mode"], "adaptive")

    def test_each_bad_request_gets_its_status_and_cause(self):
        for response, status, cause in [
                (self.daemon.sparql("SELECT *\n{ ?s }"), 400, "line 2, column 6"),
                (self.daemon.fetch("/sparql"), 400, "exactly one query"),
                (self.daemon.sparql(["ASK {}", "ASK {}"]), 400, "exactly one query"),
                (self.daemon.sparql("ASK {}", mode="fast"), 400, "exact, paper, adaptive"),
                (self.daemon.sparql("ASK {}", recall="7"), 400, "recall"),
                (self.daemon.fetch("/sparql?query=ASK%7B%22%FF%22%7D"), 400, "UTF-8"),
                (self.daemon.fetch("/sparql", "POST", "update=CLEAR+ALL", FORM), 400, "only reads"),
                (self.daemon.fetch("/sparql", "POST", "ASK {}", {"Content-Type": "text/plain"}), 415, "sparql-query"),
                (self.daemon.fetch("/sparql", "PUT"), 405, "GET, HEAD, POST"),
                (self.daemon.fetch("/sparql", "BREW"), 501, "no method"),
                (self.daemon.fetch("/page/../wend.toml"), 404, "/sparql"),
                (self.daemon.sparql(self.web.query("ASK { </nowhere> ?p ?o }")), 500, "no starting document")]:
            with self.subTest(cause):
                self.assertEqual(response.status, status)
                self.assertIn(cause, response.text)

    def test_a_posted_file_may_be_in_any_encoding_that_it_shows(self):
        for encoding, parameter in [("utf-8-sig", ""), ("utf-16", ""), ("latin-1", "; charset=ISO-8859-1")]:
            response = self.daemon.fetch("/sparql", "POST", 'SELECT ("ü" AS ?name)\r\n{}'.encode(encoding),
                                         {"Content-Type": "application/sparql-query" + parameter})
            self.assertEqual(names_in(response.text), ["ü"])

    def test_explain_gives_the_plan_and_no_empty_answer(self):
        started = json.loads(self.daemon.sparql(self.web.query(NAMES), explain="true").text.splitlines()[0])
        self.assertEqual(len(started["plan"]["steps"]), 2)

    def test_the_endpoint_describes_itself_in_each_syntax_of_rdf(self):
        for accept in ("text/turtle", "application/rdf+xml", "application/ld+json", "application/n-triples"):
            with self.subTest(accept):
                response = self.daemon.fetch("/sparql", headers={"Accept": accept + ", */*;q=0.1"})
                self.assertEqual(response.headers.get_content_type(), accept)
                found = run(WEND, "query", "--data", self.write("description", response.text), "-e",
                            "SELECT ?url { [] <http://www.w3.org/ns/sparql-service-description#endpoint> ?url }")
                self.assertEqual(found.stdout, f"?url\n<{self.endpoint}>\n")

    def test_the_endpoint_is_the_base_of_a_query_that_names_none(self):
        relative = "SELECT (<a> AS ?name) {}"
        self.assertEqual(names_in(self.daemon.sparql(relative).text), [self.daemon.url + "a"])
        self.assertEqual(names_in(self.daemon.sparql(relative, base="http://b.test/").text), ["http://b.test/a"])

    def test_head_gives_the_header_of_an_answer_even_of_an_endless_one_and_keeps_the_connection(self):
        line = self.own(Line(self.daemon.http_address))
        for method, query, more in [("HEAD", "ASK {}", ""), ("HEAD", self.web.query(ENDLESS), ""),
                                    ("GET", "ASK {}", "Connection: close\r\n")]:
            path = sparql_path(query, format="csv")
            line.socket.sendall(f"{method} {path} HTTP/1.1\r\nHost: localhost\r\n{more}\r\n".encode())
        *headers, body = line.reader.read().decode().split("\r\n\r\n")
        self.assertEqual([header[:12] for header in headers], ["HTTP/1.1 200"] * 3)
        self.assertEqual(body.strip(), "true")

    def test_a_wend_that_asks_another_learns_that_its_answer_is_incomplete(self):
        for start, status in [("start", 0), ("broken-start", 3)]:
            query = f"SELECT ?name {{ SERVICE <{self.endpoint}> {{ </{start}> :lists ?it . ?it :name ?name }} }}"
            asked = run(WEND, "query", *LOOPBACK_ONLY, "-e", self.web.query(query))
            self.assertEqual(asked.returncode, status, asked.stderr)
            self.assertIn("alder", asked.stdout)

    def test_a_quick_answer_says_in_its_header_whether_it_is_complete(self):
        count = "SELECT (COUNT(*) AS ?rows) { %s }"
        whole = self.daemon.sparql(self.web.query(count % NAMES))
        self.assertEqual(whole.headers["Wend-Complete"], "true")
        for short in (self.daemon.sparql(self.web.query(count % BROKEN)),
                      self.daemon.sparql(self.web.query(count % ENDLESS), max_documents=2)):
            self.assertEqual((short.status, short.headers["Wend-Complete"]), (200, "false"))
            self.assertTrue(short.headers["Wend-Incomplete-Because"])

    def test_rows_are_streamed_before_the_query_ends(self):
        with self.daemon.open(sparql_path(self.web.query(HELD), format="csv")) as response:
            self.assertEqual([response.readline(), response.readline()], [b"name\r\n", b"alder\r\n"])
            self.web.release.set()
            self.assertEqual(response.read(), b"dogwood\r\n")

    def test_a_stream_that_is_cut_short_cannot_pass_for_a_whole_one(self):
        def stream(format, *arguments):
            url = self.daemon.url[:-1] + sparql_path(self.web.query(ENDLESS), format=format, max_documents=30)
            return run("curl", "-sS", "--dump-header", "/dev/stderr", *arguments, url)

        told = stream("json")
        self.assertEqual(len(names_in(told.stdout)), 6000)
        self.assertIn("incomplete", json.loads(told.stdout))
        self.assertIn("Wend-Complete: false", told.stderr)
        in_xml = stream("xml").stdout
        xml.etree.ElementTree.fromstring(in_xml)
        self.assertIn("incomplete", in_xml.lower())
        self.assertIn("Wend-Ending: cut_short", stream("csv", "-H", "TE: trailers").stderr)
        self.assertNotEqual(stream("csv").returncode, 0)
        self.assertNotEqual(stream("csv", "--http1.0").returncode, 0)

    def test_a_client_that_does_not_read_pauses_its_crawl_and_stops_it_by_leaving(self):
        with self.daemon.open(sparql_path(self.web.query(ENDLESS))):
            settled(lambda: len(self.web.requests))
            self.assert_still_serves()
        self.daemon.await_log("query_abandoned")
        self.await_idle()

    def test_requests_on_one_connection_are_answered_in_turn(self):
        line = self.own(Line(self.daemon.http_address))
        paths = [sparql_path(numbers(4), format="csv"), "/nowhere", sparql_path("SELECT ('last' AS ?x) {}")]
        requests = [f"GET {path} HTTP/1.1\r\nHost: localhost\r\n" for path in paths]
        line.socket.sendall(("\r\n".join(requests) + "Connection: close\r\n\r\n").encode())
        self.assertRegex(line.reader.read().decode(), r"(?s)^HTTP/1.1 200.*9,9,9,9.*HTTP/1.1 404.*HTTP/1.1 200.*last")


class BadInput(DaemonTest):
    def status_for(self, request):
        line = self.own(Line(self.daemon.http_address))
        line.socket.sendall(request)
        return int(line.reader.readline().split()[1])

    def test_what_is_no_request_gets_400(self):
        self.serve()
        for garbage in [b"\x00\x01\x02\r\n\r\n", b'{"type":"hello"}\n', b"GET / HTTP/1.1\r\n\r\n",
                        b"POST /sparql HTTP/1.1\r\nHost: localhost\r\nContent-Length: -1\r\n\r\n",
                        b"POST /sparql HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n"]:
            with self.subTest(garbage):
                self.assertEqual(self.status_for(garbage), 400)
        self.assert_still_serves()

    def test_a_body_in_a_coding_that_the_daemon_lacks_is_refused(self):
        self.serve()
        refused = self.daemon.fetch("/sparql", "POST", "ASK {}", {**DIRECT, "Content-Encoding": "gzip"})
        self.assertEqual((refused.status, refused.headers["Accept-Encoding"]), (415, "identity"))
        header = b"POST /sparql HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: gzip, chunked\r\n\r\n"
        self.assertEqual(self.status_for(header), 501)

    def test_a_header_may_have_256_kib_and_no_more(self):
        self.serve()
        request = "GET /sparql?query=ASK{}%s HTTP/1.1\r\nHost: localhost\r\n\r\n"
        for size, status in [(256 << 10, 200), ((256 << 10) + 1, 431), (257 << 10, 414)]:
            self.assertEqual(self.status_for((request % ("+" * (size - len(request % "")))).encode()), status)

    def test_a_body_may_be_as_large_as_the_limit_and_no_larger(self):
        self.serve(settings="max_request_size = 100000")
        for size, status in [(100000, 200), (100001, 413)]:
            body = b"ASK {}".ljust(size)
            self.assertEqual(self.daemon.fetch("/sparql", "POST", body, DIRECT).status, status)
            self.assertEqual(self.daemon.fetch("/sparql", "POST", iter([body]), DIRECT).status, status)

    def test_a_form_may_have_100000_parameters_and_no_more(self):
        self.serve()
        for parameters, status in [(100000, 200), (100001, 413)]:
            body = urllib.parse.urlencode([("query", "ASK {}")] + [("seed", "")] * (parameters - 1))
            self.assertEqual(self.daemon.fetch("/sparql", "POST", body, FORM).status, status)

    def test_a_half_sent_request_times_out(self):
        self.serve(settings="request_timeout = 0.3")
        self.assertEqual(self.status_for(b"GET /spa"), 408)
        header = b"POST /sparql HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n"
        self.assertEqual(self.status_for(header + b"ASK"), 408)

    def test_an_idle_connection_is_closed(self):
        self.serve(settings="idle_timeout = 0.3")
        connection = self.own(http.client.HTTPConnection(self.daemon.http_address))
        connection.request("GET", "/healthz")
        self.assertEqual(connection.getresponse().read(), b"ok\n")
        self.assertEqual(connection.sock.recv(1), b"")

    def test_a_connection_past_the_limit_gets_503(self):
        self.serve(settings="max_clients = 1")
        self.assertEqual(self.status_for(b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n"), 200)
        self.assertEqual(self.daemon.fetch("/").status, 503)
