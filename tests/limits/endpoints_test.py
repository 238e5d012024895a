"""Requests to endpoints, the choice of datasets, and `wend void`.

The limits that need an endpoint that can evaluate, such as the size of a block, are tried in tests/federation.
"""

import json
import re
import urllib.parse

from support import Page, Web, eventually
from trial import LimitTest, either_side_of, numbered, wend


class Asked(Page):
    def do_GET(self):
        self.server.asked.append(("GET", self.server.origin + self.path))
        self.reply_to(self.path.partition("?")[2])

    def do_POST(self):
        self.server.asked.append(("POST", self.server.origin + self.path))
        self.reply_to(self.rfile.read(int(self.headers["Content-Length"])).decode())

    def reply_to(self, form):
        query, = urllib.parse.parse_qs(form)["query"]
        self.server.queries.append(query)
        self.path = "/probe" if query.startswith("ASK") else "/rows"
        super().do_GET()


class EmptyEndpoint(Web):
    """It has no rows, and its probes say so once `answers_probes` is set."""

    def __init__(self):
        super().__init__()
        self.RequestHandlerClass = Asked
        self.url = self.origin + "/sparql"
        self.asked = []
        self.queries = []
        self.answers_probes = self.release
        self.answers_probes.set()

    def page(self, path):
        results = {"head": {"vars": []}, "results": {"bindings": []}}
        if path == "/probe":
            self.answers_probes.wait()
            results = {"head": {}, "boolean": False}
        return 200, {"Content-Type": "application/sparql-results+json"}, json.dumps(results)


class Requests(LimitTest):
    def test_a_block_that_is_not_full_waits_no_longer_than_a_moment_for_the_crawl(self):
        endpoint = self.own(EmptyEndpoint())
        self.start_query("SELECT * { </held-start> :lists ?it . ?it :name ?name SERVICE <%s> { ?tree :name ?name } }"
                         % endpoint.url, "--document-timeout", 600)
        self.assertIn("alder", eventually(lambda: endpoint.queries)[0])
        self.web.release.set()
        self.assertIn("dogwood", eventually(lambda: endpoint.queries[1:])[0])

    @either_side_of(2000)
    def test_a_query_is_posted_if_its_url_would_be_past_2000_bytes(self, size, within):
        endpoint = self.own(EmptyEndpoint())

        def request_for(name):
            self.query("SELECT * { ?tree :name '%s' }" % name, "--endpoint", endpoint.url)
            return endpoint.asked[-1]
        method, url = request_for("x" * (size - len(request_for("")[1])))
        self.assertEqual((method, len(url)), ("GET", 2000) if within else ("POST", len(endpoint.url)))


class Probes(LimitTest):
    def setUp(self):
        super().setUp()
        self.one, self.other = self.own(EmptyEndpoint()), self.own(EmptyEndpoint())

    def test_an_endpoint_that_has_not_answered_in_five_seconds_stays_selected(self):
        self.other.answers_probes.clear()
        answer = self.query("SELECT * { ?tree :name ?name }", "--endpoint", self.one.url, "--endpoint", self.other.url)
        self.assertEqual((self.one.requests, self.other.requests), (["/probe"], ["/probe", "/rows"]))
        self.assertGreaterEqual(answer.stats["seconds"], 5)

    @either_side_of(1000)
    def test_the_daemon_remembers_one_of_1000_bytes(self, size, within):
        self.serve()

        def size_of_probe(name):
            self.connect().ask("SELECT * { ?tree <urn:name%s> ?name }" % name, endpoints=[self.one.url, self.other.url])
            return len(self.one.url + self.one.queries[-1])
        name = "x" * (size - size_of_probe(""))
        self.assertEqual([size_of_probe(name), size_of_probe(name)], [size, size])
        self.assertEqual(len(self.one.queries), 2 if within else 3)


class Descriptions(LimitTest):
    @either_side_of(32)
    def test_32_patterns_with_one_variable_narrow_each_other(self, patterns, within):
        rich, poor = self.own(EmptyEndpoint()), self.own(EmptyEndpoint())
        void = self.write("void.ttl", f"""@prefix : <http://rdfs.org/ns/void#> .
            [] :sparqlEndpoint <{rich.url}> ; :uriSpace "http://rich.test/" ;
               :propertyPartition [ :property <urn:common> ], [ :property <urn:rare> ] .
            [] :sparqlEndpoint <{poor.url}> ; :uriSpace "http://poor.test/" ;
               :propertyPartition [ :property <urn:common> ] .""")
        answer = self.query("SELECT * { %s ?s <urn:rare> [] }" % numbered(patterns - 1, "?s <urn:common> ?o$ ."),
                            "--void", void)
        self.assertEqual(answer.stats["datasets_pruned"], 32 if within else 1)

    def uri_spaces(self, count, subject):
        dump = self.write("dump.nt", numbered(count, f"<{subject}> <urn:p> <urn:o> .\n"))
        return re.findall('"(http:[^"]*)"', wend("void", dump).stdout)

    @either_side_of(32)
    def test_a_host_keeps_32_uri_spaces(self, count, within):
        spaces = self.uri_spaces(count, "http://host.test/f$/it")
        self.assertCountEqual(spaces, numbered(32, "http://host.test/f$/").split() if within else ["http://host.test/"])

    @either_side_of(2048)
    def test_a_dataset_keeps_2048_uri_spaces(self, count, within):
        spaces = self.uri_spaces(count, "http://host$.test/it")
        self.assertCountEqual(spaces, numbered(2048, "http://host$.test/").split() if within else ["http:"])
