"""Vocabularies and summaries."""

import json

from support import LOOPBACK_ONLY, NAMES
from trial import LimitTest, either_side_of, numbered, wend

RDFS = "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"


class Vocabularies(LimitTest):
    def classes(self, patterns):
        """Those that `wend explain` gives to any query node."""
        query = self.web.query("SELECT * { </start> :lists ?it . %s }" % patterns)
        plan = json.loads(wend("explain", "--format", "json", *LOOPBACK_ONLY, input=query).stdout)
        return [name for annotation in plan["annotations"] for name in annotation["classes"]]

    def test_the_crawl_starts_after_ten_seconds_without_one(self):
        self.web.pages.update({"/start": "<> </lists> </alder> .", "/alder": '<> </held> "alder" .'})
        answer = self.query("SELECT ?name { </start> </lists> ?it . ?it </held> ?name }", "--mode", "paper")
        self.assertEqual(answer.rows, ["alder"])
        self.assertGreaterEqual(answer.stats["first_row_seconds"], 10)

    @either_side_of(199)
    def test_200_terms_are_looked_up(self, besides_lists, _):
        self.classes(numbered(besides_lists, "?it </property$> ?o$ ."))
        self.assertEqual(len(self.web.requests), 199)

    @either_side_of(500_000)
    def test_500000_statements_are_kept(self, statements, within):
        others = "<urn:other> rdfs:subClassOf %s .\n" % numbered(statements - 1, "<urn:$>", ",")
        self.web.pages["/height"] = RDFS + others + "<> rdfs:domain :Tree ."
        self.assertEqual(self.classes("?it </height> ?height"), [":Tree"] if within else [])

    @either_side_of(2000)
    def test_a_hierarchy_is_followed_through_2000_terms(self, terms, within):
        chain = numbered(terms - 2, ":p$ rdfs:subPropertyOf :p^ .")
        self.web.pages["/height"] = f"{RDFS} <> rdfs:subPropertyOf :p0 . {chain} :p{terms - 2} rdfs:domain :Tree ."
        self.assertEqual(self.classes("?it </height> ?height"), [":Tree"] if within else [])


class Summaries(LimitTest):
    @either_side_of(65_536)
    def test_one_may_have_65536_edges(self, size, within):
        for mode in ("paper", "adaptive"):
            ended = wend(*self.query_arguments(NAMES, "--mode", mode, "--summary-size", size))
            self.assertEqual(ended.returncode, 0 if within else 2)
            self.assertIn("cedar" if within else "to 65536", ended.stdout + ended.stderr)
