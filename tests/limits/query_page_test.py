"""What the query page holds and shows."""

import csv

from browser import PageTest
from support import numbers
from trial import LimitTest, either_side_of, numbered


class QueryPage(PageTest, LimitTest):
    def setUp(self):
        super().setUp()
        self.serve()

    @either_side_of(1_000_000)
    def test_it_holds_a_million_rows(self, _, within):
        # The query that has one row more would not end by itself.
        one_more = "" if within else "UNION { BIND(1 AS ?one) } UNION { </held> ?p ?o }"
        verdict = self.answer("SELECT ?d0 { {%s} %s }" % (numbers(6), one_more))
        self.assertEqual(verdict == "Complete", within)
        self.assertEqual("holds no more rows" in self.part("#reason").text, not within)

    @either_side_of(500)
    def test_it_shows_500_rows_at_a_time(self, rows, within):
        self.answer("SELECT * { VALUES ?n { %s } }" % numbered(rows, "$"))
        more = self.part("#results .next")
        self.assertEqual((len(self.cells()), more.is_displayed()), (500, not within))
        if not within:
            more.click()
            self.assertEqual(len(self.cells()), rows - 500)

    @either_side_of(2000)
    def test_a_literal_is_shown_up_to_2000_characters_and_downloaded_whole(self, length, within):
        self.answer("SELECT ('%s' AS ?text) {}" % ("é" * length))
        self.assertEqual(self.cells(), ["é" * 2000 + ("" if within else "…")])
        self.assertEqual(list(csv.reader(self.download("CSV", "results.csv").splitlines()))[1], ["é" * length])

    @either_side_of(20)
    def test_it_keeps_20_drafts(self, drafts, _):
        self.visit()
        self.browser.execute_script("""
            sessionStorage.clear();
            for (let i = 0; i < arguments[0]; ++i) {
                history.pushState(null, '');
                document.getElementById('query').dispatchEvent(new Event('input', {bubbles: true}));
            }""", drafts)
        self.assertEqual(len(self.texts("#example optgroup option")), 20)

    @either_side_of(100)
    def test_a_graph_is_drawn_of_100_patterns(self, patterns, within):
        self.assertEqual(self.answer("ASK { %s }" % numbered(patterns, "</alder> :name ?name$ .")), "Complete")
        self.assertEqual(bool(self.texts("#graph svg")), within)

    @either_side_of(50_000)
    def test_a_query_of_50000_characters_is_coloured(self, length, within):
        self.visit(query="ASK {} #".ljust(length, "x"))
        self.assertEqual(bool(self.texts("#colours span")), within)
