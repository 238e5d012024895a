"""The query page keeps what its user typed and found, and says what happened."""

import csv
import json
import re
import urllib.parse

from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from browser import PageTest
from support import ALL_NAMES, HELD, LOOPBACK_ONLY, NAMES, WEND, eventually, numbers, run


class Options(PageTest):
    def test_each_option_of_the_command_line_that_travels_has_a_field(self):
        self.serve()
        self.visit()
        offered = set(self.texts("fieldset label[for]"))
        listed = set(re.findall(r"^ +(?:-\w, )?(--[\w-]+)", run(WEND, "query", "--help").stdout, re.MULTILINE))
        self.assertEqual(offered - listed, set())
        self.assertLessEqual({"--follow", "--void", "--distrust", "--no-links", "--timeout", "--header", "--label",
                              "--discover"}, offered)
        for summary in self.browser.find_elements("css selector", "#option-groups summary"):
            summary.click()

    def test_typed_options_act_and_go_into_the_link_but_for_secrets(self):
        self.serve()
        self.visit(query=self.web.query("SELECT ?name { ?it :name ?name }"), timeout="5m", **{"per-host": 2})
        self.part("details:has(#option-seed) summary").click()
        self.part("#option-seed").send_keys(self.web.origin + "/start")
        self.part("#option-mirror").send_keys("http://a.example/=http://kim:secret@127.0.0.1/")
        self.part("#option-follow").send_keys("urn:test:lists")
        self.part("#option-header").send_keys(f"{self.web.origin}=Authorization: Bearer secret")
        self.part("#run").click()
        self.assertEqual((self.verdict(), sorted(self.cells())), ("Complete", ALL_NAMES))
        self.assertIn("follow=urn", self.browser.current_url)
        self.assertNotIn("secret", self.browser.current_url + self.browser.execute_script(
            "return JSON.stringify([sessionStorage, localStorage, history.state])"))
        self.browser.get(f"{self.daemon.url}#query=ASK%7B%7D&mirror=http://a.example/={self.web.origin}/")
        eventually(lambda: self.part("#option-header").get_property("value") == "")

    def test_a_bad_value_is_named(self):
        self.serve()
        self.assertEqual(self.answer(NAMES, void="example.org/void.ttl"), "Failed")
        self.assertIn('--void: expected an http or https IRI, not "example.org/void.ttl"', self.part("#reason").text)
        self.assertEqual(self.answer(NAMES, void=self.web.origin + "/void"), "Failed")
        self.assertIn("/void: HTTP status 404", self.part("#reason").text)

    def test_a_token_works_with_the_invisible_characters_of_a_paste(self):
        self.serve(settings="token = 'secret'")
        self.answer("ASK {}")
        self.assertEqual(self.part("#reason").text, "This daemon needs a token.")
        for token, verdict, reason in [("\ufeffsec\u200bret\u00a0", "Complete", ""),
                                       ("secret\u2019", "Failed", "The token is wrong.")]:
            self.browser.execute_script("document.getElementById('token').value = arguments[0]", token)
            self.part("#run").click()
            self.assertEqual((self.verdict(), self.part("#reason").text), (verdict, reason))


class Stopping(PageTest):
    def start(self, text, **form):
        """Runs a query of HELD's documents until only /held is missing."""
        self.visit(query=self.web.query(text), **form)
        self.part("#run").click()
        eventually(lambda: "2 requests" in self.part("#figures").text)

    def test_cancel_keeps_the_rows_that_an_order_held_back(self):
        self.serve()
        self.start(HELD + " ORDER BY ?name")
        self.assertEqual(self.cells(), [])
        self.photograph("-running")
        self.part("#cancel").click()
        self.assertEqual((self.verdict(), self.cells()), ("Cancelled", ["alder"]))
        self.assertIn("cancelled", json.loads(self.download("JSON", "results-incomplete.json"))["incomplete"])

    def test_an_unanswered_ask_is_not_false(self):
        self.serve()
        self.start("ASK { </held-start> :lists ?it . ?it :name 'dogwood' }")
        self.assertFalse(self.part("#download").is_enabled())
        self.part("#cancel").click()
        self.assertEqual(self.verdict(), "Cancelled")
        self.assertIn("Unanswered", self.part("#results").text)
        self.assertFalse(self.part("#download").is_enabled())

    def test_run_on_a_full_daemon_leaves_the_running_query_alone(self):
        self.serve("--max-queries", "1")
        self.start(HELD)
        self.part("#run").click()
        eventually(lambda: "Not started: too many queries" in self.part("#notice").text)
        self.assertEqual((self.part("#verdict").text, self.cells()), ("Running…", ["alder"]))
        self.photograph("-refused")
        self.web.release.set()
        self.assertEqual((self.verdict(), self.cells()), ("Complete", ["alder", "dogwood"]))

    def test_a_query_that_is_admitted_replaces_the_running_one(self):
        self.serve()
        self.start(HELD)
        self.part("#query").clear()
        self.part("#query").send_keys("SELECT (7 AS ?n) {}", Keys.CONTROL, Keys.ENTER)
        self.assertEqual((self.verdict(), self.cells()), ("Complete", ["7"]))
        self.daemon.await_log("query_abandoned")


class History(PageTest):
    def query_text(self):
        return self.part("#query").get_property("value")

    def assert_shows(self, text):
        eventually(lambda: self.query_text() == text)

    def test_old_rows_go_when_another_query_comes(self):
        self.serve()
        link = f"{self.daemon.url}#{urllib.parse.urlencode({'query': 'ASK {}'})}"
        self.visit(query=self.web.query(NAMES))
        for change in (lambda: Select(self.part("#example")).select_by_index(2), self.browser.back,
                       lambda: self.browser.get(link)):
            before = self.query_text()
            self.part("#run").click()
            self.assertEqual(self.verdict(), "Complete")
            change()
            eventually(lambda: self.query_text() != before)
            self.assertFalse(self.part("#outcome").is_displayed() or self.part("#download").is_displayed())

    def test_rows_of_a_query_that_was_edited_are_marked(self):
        self.serve()
        self.answer(NAMES)
        self.assertFalse(self.part("#outdated").is_displayed())
        self.part("#query").send_keys(" LIMIT 1")
        self.assertTrue(self.part("#outdated").is_displayed())

    def test_a_typed_query_outlasts_a_reload_an_example_and_back(self):
        self.serve()
        self.visit()
        self.part("#query").clear()
        self.part("#query").send_keys("ASK { first }")
        self.browser.refresh()
        self.assert_shows("ASK { first }")
        Select(self.part("#example")).select_by_index(2)
        self.part("#query").clear()
        self.part("#query").send_keys("ASK { second }")
        self.browser.back()
        self.assert_shows("ASK { first }")
        self.browser.forward()
        self.assert_shows("ASK { second }")
        # Choosing an example after Back takes the later entry out of the history.
        self.browser.back()
        self.assert_shows("ASK { first }")
        Select(self.part("#example")).select_by_index(1)
        Select(self.part("#example")).select_by_visible_text("ASK { second }")
        self.assert_shows("ASK { second }")


class Reports(PageTest):
    def setUp(self):
        super().setUp()
        self.serve()

    def test_a_query_that_read_nothing_is_not_green(self):
        self.assertEqual(self.answer("SELECT * { ?s ?p ?o }"), "Nothing was read")
        self.assertEqual(self.part("#verdict").get_attribute("class"), "short")
        self.assertIn("--seed", self.part("#diagnosis").text)

    def test_an_empty_answer_names_its_pattern_and_the_near_miss(self):
        self.answer(NAMES.replace(":name", ":nmae"))
        self.assertRegex(self.part("#diagnosis").text, r"after \?it :nmae \?name\n.*<urn:test:name>")
        self.part("#plan-tab").click()
        self.assertEqual(self.texts("#plan .scrolls:first-of-type td")[1:], ["3", "3", "?it :nmae ?name", "0", "0"])

    def test_the_warning_that_cost_rows_comes_first_after_any_number_of_others(self):
        self.web.pages["/start"] = "<> :lists %s, </held> ." % ", ".join(f"</missing{i}>" for i in range(1010))
        self.web.pages["/held"] = (500, {}, "")
        self.visit(query=self.web.query(NAMES))
        self.part("#run").click()
        eventually(lambda: self.part("#warnings-tab").text == "Warnings (1,001)")
        self.web.release.set()
        self.assertEqual(self.verdict(), "May be incomplete")
        self.part("#warnings-tab").click()
        self.assertEqual(self.texts("#warnings td")[:2], [self.web.origin + "/held", "HTTP status 500 (may cost rows)"])
        self.photograph("-first")
        self.part("#warnings .last").click()
        self.assertEqual(self.texts("#warnings td")[-1], "further warnings are left out")

    def test_a_warning_about_the_text_of_the_query_is_shown(self):
        self.answer("SELECT ?nmae { </alder> :name ?name }")
        self.assertIn("nmae", self.texts("#warnings td")[1])

    def test_any_row_is_one_step_away(self):
        self.answer(numbers(5))
        self.part("#results .last").click()
        self.assertEqual(self.texts("#results tr:last-child td")[0], "100,000")
        self.part("#results .from").send_keys(Keys.CONTROL, "a", Keys.NULL, "76,543", Keys.ENTER)
        self.assertEqual(self.texts("#results td")[0], "76,543")

    def test_the_trace_and_what_was_read_are_there_on_request(self):
        self.answer(NAMES, trace="true", **{"save-format": "nquads"})
        self.part("#trace-tab").click()
        self.assertCountEqual(self.texts("#trace a"), [self.web.origin + path for path in self.web.requests])
        self.assertEqual(len(self.saved_by("#download-read", "read.nq").splitlines()), 6)

    def test_downloads_are_safe_by_default_and_as_the_command_line_writes_them(self):
        texts = ["=1+1", " @a", "-5", "-5x", "+1.5e3", "-", "a;=b;-2;+c", "\t=1", '"=1', "a=b", "\x1b[2J\x9b\u202e."]
        self.web.pages["/odd"] = "<> :name ''@en, %s ." % ", ".join(map(json.dumps, texts))
        query = "SELECT ?name { </odd> :name ?name } ORDER BY STR(?name)"
        self.answer(query)
        self.assertIn("\\u001B[2J\\u009B\\u202E.", self.cells())
        self.assertEqual(Select(self.part("#format")).first_selected_option.text, "CSV")
        for name in ("csv", "tsv"):
            written = run(WEND, "query", "-e", self.web.query(query), "--format", name, "--spreadsheet", *LOOPBACK_ONLY)
            self.assertEqual(self.download(name.upper(), f"results.{name}").lower(), written.stdout.lower())
        exact = self.download("CSV, exact (not for spreadsheets)", "results.csv")
        self.assertCountEqual(["".join(row) for row in csv.reader(exact.splitlines(True))], ["name", "", *texts])
