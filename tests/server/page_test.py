"""What a visitor of the query page sees."""

import csv
import json

from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from browser import PageTest
from support import ALL_NAMES, BROKEN, HELD, NAMES, eventually, names_in, numbers


class QueryPage(PageTest):
    def test_a_typed_query_shows_rows_counts_time_and_plan(self):
        self.serve()
        self.visit()
        self.part("#query").clear()
        self.part("#query").send_keys(self.web.query(NAMES), Keys.CONTROL, Keys.ENTER)
        self.assertEqual(self.verdict(), "Complete")
        self.assertEqual(sorted(self.cells()), ALL_NAMES)
        self.assertEqual(self.part("#figures").text, "3 rows · 4 requests")
        self.assertRegex(self.part("#time").text, r"^\d+\.\d\d s$")
        self.assertIn("?it?it3 fetched0 pruned", self.texts("#graph .node"))
        self.part("#plan-tab").click()
        self.assertIn("?it :name ?name", self.part("#plan").text)
        loaded = self.browser.execute_script("return performance.getEntriesByType('resource').map(each => each.name)")
        self.assertEqual({url[:len(self.daemon.url)] for url in loaded}, {self.daemon.url})

    def test_the_graph_counts_the_look_ups_within_a_path(self):
        self.web.pages["/top"] = "<> :lists </start> ."
        self.serve()
        self.answer("SELECT ?it { </top> :lists+ ?it }")
        self.assertEqual(sum(int(text.split()[0]) for text in self.texts("#graph text.fetched")), 5)

    def test_rows_appear_live_and_cancel_stops_the_crawl(self):
        self.serve()
        self.visit(query=self.web.query(HELD))
        self.part("#run").click()
        eventually(lambda: self.cells() == ["alder"])
        self.assertEqual(self.part("#verdict").text, "Running…")
        self.part("#cancel").click()
        self.assertEqual(self.verdict(), "Cancelled")
        self.await_idle()
        self.assertEqual(self.download("CSV", "results-incomplete.csv"), "name\nalder\n")

    def test_the_demo_shows_what_each_query_node_pruned(self):
        self.launch("demo", "--serve")
        self.visit()
        self.assertEqual(self.part("#option-mode").get_property("value"), "adaptive")
        self.part("#run").click()
        self.assertEqual(self.verdict(), "May be incomplete")
        pruned = [int(text.split()[0].replace(",", "")) for text in self.texts("#graph text.pruned")]
        self.assertEqual(sum(pruned), self.daemon.metric("wend_lookups_pruned_total"))
        self.assertGreater(sum(pruned), 0)
        self.part("#pruning-tab").click()
        self.assertRegex(self.part("#pruning").text, r"\d \w+( [\w,']+){3,} \(\w+\)")  # A reason, in words.

    def test_data_from_the_web_is_text_and_only_http_iris_are_links(self):
        markup = "<img src=x onerror=alert(1)><b>bold</b>"
        self.web.pages["/odd"] = f'<> :name "{markup}", <javascript:alert(1)>, <data:text/html,x>, </alder> .'
        self.serve()
        self.answer(f'SELECT ?name {{ </odd> :name ?name OPTIONAL {{ ?name :is "{markup}" }} }}')
        link = self.web.origin + "/alder"
        self.assertCountEqual(self.cells(), [markup, "javascript:alert(1)", "data:text/html,x", link])
        self.assertEqual(self.texts("#results a"), [link])
        self.assertEqual(self.texts("main img, main b"), [])

    def test_downloads_hold_all_rows_in_the_standard_formats(self):
        name = 'a "quoted",\nname'
        self.web.pages["/odd"] = f"<> :name {json.dumps(name)}@en ."
        self.serve()
        self.answer("SELECT ?name ?unbound { </odd> :name ?name }")
        self.assertEqual(list(csv.reader(self.download("CSV", "results.csv").splitlines(True)))[1], [name, ""])
        self.assertEqual(names_in(self.download("JSON", "results.json")), [name])
        self.answer("CONSTRUCT WHERE { </odd> :name ?name }")
        self.assertEqual(self.download("N-Triples", "results.nt"),
                         f"<{self.web.origin}/odd> <urn:test:name> {json.dumps(name)}@en .\n")
        self.answer(numbers(4))
        self.assertEqual(len(self.download("TSV", "results.tsv").splitlines()), 10001)
        self.assertEqual(len(self.texts("#results tbody tr")), 500)

    def test_a_syntax_error_marks_its_line(self):
        self.serve()
        self.assertEqual(self.answer("\nSELECT *\nWHERE { ?s ?p }\nLIMIT 1"), "Failed")
        self.assertIn("line 3, column 15", self.part("#reason").text)
        self.assertEqual(self.texts(".faulty"), ["WHERE { ?s ?p }"])

    def test_a_short_answer_says_why(self):
        self.serve()
        self.assertEqual(self.answer(BROKEN), "May be incomplete")
        self.assertTrue(self.part("#reason").text)
        self.part("#warnings-tab").click()
        self.assertIn(self.web.origin + "/broken", self.part("#warnings").text)

    def test_explain_shows_the_datasets_and_the_rules_that_removed_the_others(self):
        self.web.pages["/void"] = "@prefix void: <http://rdfs.org/ns/void#> ." + "".join(
            f"<#{name}> a void:Dataset ; void:sparqlEndpoint </{name}/sparql> ; void:vocabulary </{name}/> ."
            for name in ("trees", "birds"))
        self.serve()
        self.visit(query=self.web.query("SELECT * { ?tree </trees/height> ?height }"), void=self.web.origin + "/void")
        self.part("#explain").click()
        self.assertEqual(self.verdict(), "Planned")
        self.assertRegex(self.part("#plan").text,
                         r"(?s)#trees.*1 dataset: .*vocabulary.*#birds.*SERVICE <\S*/trees/sparql")
        self.assertEqual(self.web.requests, ["/void"])

    def test_every_built_in_example_is_a_valid_query(self):
        self.serve()
        self.visit()
        examples = len(self.texts("#example > option:not([hidden])"))
        self.assertGreater(examples, 1)
        for index in range(examples):
            Select(self.part("#example")).select_by_index(index)
            self.part("#explain").click()
            self.assertEqual(self.verdict(), "Planned")

    def test_a_daemon_with_a_token_asks_for_it(self):
        self.serve(settings="token = 'secret'")
        self.assertEqual(self.answer("ASK {}"), "Failed")
        self.part("#token").send_keys("secret")
        self.part("#run").click()
        self.assertEqual((self.verdict(), self.part("#results").text), ("Complete", "true"))
        self.assertNotIn("secret", self.browser.current_url)
