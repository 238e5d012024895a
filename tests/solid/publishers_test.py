"""Hosts that must be asked for RDF alone, and documents with graphs of their own."""

from publisher import PublisherTest

NAMES = "SELECT ?name { </start> :lists ?it . ?it :name ?name }"
EMPTY_PAGE = (200, {"Content-Type": "text/html"}, "<!DOCTYPE html><p>Welcome")


def takes_html(headers):
    return "html" in headers["Accept"] or "*/*" in headers["Accept"]


class Negotiation(PublisherTest):
    def publish(self, pages):
        self.web.pages = {f"/{i}": page for i, page in enumerate(pages)}
        self.web.pages["/start"] = "".join(f"<> :lists </{i}> ." for i in range(len(pages)))

    def test_a_host_that_prefers_its_empty_page_is_soon_asked_for_rdf_alone_at_once(self):
        self.publish([lambda headers: EMPTY_PAGE if takes_html(headers) else "<> :name 'x' ."] * 100)
        self.assert_whole(self.query(NAMES), "x" * 100)
        self.assertLess(len(self.web.requests), 130)

    def test_a_host_of_plain_pages_is_asked_again_three_times(self):
        self.publish([lambda headers: EMPTY_PAGE if takes_html(headers) else (406, {}, "")] * 20)
        self.assert_whole(self.query(NAMES), [])
        self.assertEqual(len(self.web.requests), 1 + 20 + 3)

    def test_a_page_with_data_is_still_read_on_a_host_that_is_asked_for_rdf_alone(self):
        page = (200, {"Content-Type": "text/html"}, "<!DOCTYPE html><p about='' property='urn:test:name'>x")
        self.web.pages = {"/start": lambda headers: EMPTY_PAGE if takes_html(headers) else "<> :lists </page> .",
                          "/page": lambda headers: page if takes_html(headers) else (406, {}, "")}
        self.assert_whole(self.query(NAMES), "x")


class NestedGraphs(PublisherTest):
    def setUp(self):
        super().setUp()
        self.web.pages["/event"] = """<#it> :payload <#new>, _:g . <#new> { <#boat> :name "skiff" }
                                      <#old> { <#boat> :name "raft" } _:g { <#boat> :name "punt" }"""

    def test_a_graph_that_the_query_names_or_finds_is_reached_in_any_order(self):
        self.assert_whole(self.query("SELECT ?n { GRAPH </event#old> { ?boat :name ?n } }"), ["raft"])
        for where in ["</event#it> :payload ?g GRAPH ?g { ?boat :name ?n }",
                      "GRAPH ?g { </event#boat> :name+ ?n } ?event :payload ?g"]:
            self.assert_whole(self.query(f"SELECT ?n {{ {where} }}"), ["punt", "skiff"])

    def test_a_variable_that_nothing_else_binds_still_ranges_over_the_documents(self):
        answer = self.query("SELECT DISTINCT ?g { GRAPH ?g { </event#boat> :name ?n } OPTIONAL { ?g :title ?t } }")
        self.assert_whole(answer, [f"<{self.web.origin}/event>"])
