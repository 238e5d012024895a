"""What each pattern found, and why an answer is empty."""

import json

from support import LOOPBACK_ONLY, NAMES, WEND, DaemonTest, run


class DiagnosisTest(DaemonTest):
    def wend(self, command, text, *options):
        """The finished process, with the `diagnosis` of its figures."""
        stats = self.folder / "stats.json"
        ended = run(WEND, command, "-e", self.web.query(text), "--stats", stats, *LOOPBACK_ONLY, *options)
        self.assertEqual(ended.returncode, 0, ended.stderr)
        ended.diagnosis = json.loads(stats.read_text())["diagnosis"]
        return ended


class Counts(DiagnosisTest):
    def counts(self, text, *options):
        return [(step["pattern"].replace(self.web.origin, ""), step["matches"], step["solutions"])
                for step in self.wend("query", text, *options).diagnosis["patterns"]]

    def culprit(self, text):
        return self.wend("query", text).diagnosis["emptied_by"]

    def test_each_pattern_has_its_matches_and_the_solutions_after_it(self):
        self.web.pages["/alder"] += ' </other> :name "other" .'
        expected = [("</start> :lists ?it", 3, 3), ("?it :name ?name", 4, 3)]
        self.assertEqual(self.counts(NAMES), expected)
        # These take a second pass, which must not count twice.
        self.assertEqual(self.counts(NAMES + " ORDER BY ?name"), expected)
        self.assertEqual(self.counts("SELECT * { </start> :lists ?it OPTIONAL { ?it :name 'birch' } }")[1:],
                         [('?it :name "birch"', 1, 1), ("OPTIONAL", 0, 3)])

    def test_a_filter_and_a_path_are_steps(self):
        counts = self.counts("SELECT * { </start> :lists* ?it . ?it :name ?name FILTER (?name > 'b') }")
        self.assertEqual([(text.split()[0], solutions) for text, _, solutions in counts],
                         [("</start>", 4), ("?it", 3), ("FILTER", 2)])

    def test_the_first_step_that_every_solution_needs_is_blamed(self):
        for rest, blamed in [("?it :age ?age . ?age :unit ?unit", "?it :age ?age"),
                             ("OPTIONAL { ?it :age ?age } ?it :size ?size", "?it :size ?size"),
                             ("{ ?it :age ?x } UNION { ?it :name ?x } ?x :size ?size", "?x :size ?size"),
                             ("{ ?it :age ?x } UNION { ?it :size ?x }", "UNION"),
                             ("?it :name ?name FILTER (?name = 'elm')", "FILTER"),
                             ("FILTER NOT EXISTS { ?it :name ?name }", "FILTER"),
                             ("MINUS { ?it :name ?name }", "MINUS"),
                             ("{ SELECT (COUNT(*) AS ?n) { ?a :age ?b } } ?it :size ?n", "?it :size ?n")]:
            with self.subTest(rest):
                self.assertEqual(self.culprit("SELECT * { </start> :lists ?it . %s }" % rest)[:len(blamed)], blamed)

    def test_a_count_of_zero_and_an_offset_are_explained(self):
        self.assertEqual(self.culprit("SELECT (COUNT(*) AS ?n) { </start> :lists ?it . ?it :age ?a }"), "?it :age ?a")
        self.assertEqual(self.culprit(NAMES + " OFFSET 3"), "OFFSET")

    def test_an_answer_with_rows_and_a_plain_false_get_no_word(self):
        for text in (NAMES, NAMES + " LIMIT 0", "SELECT * { </start> :lists ?it OPTIONAL { ?it :nmae ?name } }",
                     "ASK { </alder> :height ?height }"):
            self.assertEqual(self.wend("query", text).stderr, "", text)

    def test_explain_with_analyze_runs_the_query_and_prints_no_row(self):
        shown = self.wend("explain", NAMES, "--analyze").stdout
        self.assertRegex(shown, r"(?s)Steps.*solutions left.*\n +3 +3  \?it :name \?name")
        self.assertNotIn("birch", shown)
        plan = json.loads(self.wend("explain", NAMES, "--analyze", "--format", "json").stdout)
        self.assertEqual((len(plan["steps"]), plan["stats"]["diagnosis"]["patterns"][1]["solutions"]), (2, 3))
        ended = self.wend("query", NAMES, "--analyze")
        self.assertIn("birch", ended.stdout)
        self.assertIn("solutions left", ended.stderr)


class Hints(DiagnosisTest):
    def assert_hint(self, kind, found, text, *options):
        ended = self.wend("query", text, *options)
        self.assertEqual([hint["kind"] for hint in ended.diagnosis["hints"]], [kind], ended.stderr)
        self.assertRegex(ended.stderr, r"^wend: no solution is left after .*\nwend: hint: ")
        self.assertIn(found, ended.stderr.partition("hint: ")[2])

    def test_near_misses_of_a_constant_are_named_in_documents_and_in_files(self):
        https = self.web.origin.replace("http:", "https:")
        for kind, data, pattern, found in [
                ("scheme", f"<{https}/doc> :name 1", "</doc> :name ?x", https),
                ("trailing_slash", "</doc/> :name 1", "</doc> :name ?x", "/doc/>"),
                ("fragment", "</doc#me> :name 1", "</doc> :name ?x", "#me"),
                ("percent_encoding", "</doc> :in <urn:Z%C3%BCrich>", "</doc> :in <urn:Zürich>", "%C3%BC"),
                ("schema_org", "</doc> <http://schema.org/name> 1", "</doc> <https://schema.org/name> ?x", "p://"),
                ("www", "</doc> :in <http://www.a.example/b>", "</doc> :in <http://a.example/b>", "www.a"),
                ("letter_case", "</doc> :birthPlace 1", "</doc> :birthplace ?x", "birthPlace"),
                ("misspelling", "</doc> :name 1", "</doc> :nmae ?x", "urn:test:name"),
                ("misspelling", "</doc> a :Student", "</doc> a :Studnt", "Student"),
                ("misspelling", "</doc> :knows </doc>", "</doc> :know+ ?x", "knows"),
                ("other_namespace", "</doc> <urn:other:name> 1", "</doc> :name ?x", "urn:other:name"),
                ("literal_form", "</doc> :name 'Kim'@en", "</doc> :name 'Kim'", "@en")]:
            self.web.pages["/doc"] = data + " ."
            file = self.write("data.ttl", self.web.query(data + " ."))
            for options in ([], ["--data", file, "--reach", "none"]):
                with self.subTest(kind=kind, pattern=pattern, options=options):
                    self.assert_hint(kind, found, "SELECT * { %s }" % pattern, *options)

    def test_a_link_whose_document_spells_it_otherwise_is_named(self):
        self.web.pages.update({"/start": "<> :lists </box> .", "/box": (301, {"Location": "/box/"}, ""),
                               "/box/": "<> :name 'box' ."})
        self.assert_hint("trailing_slash", "?it is bound to", NAMES)

    def test_a_misspelt_property_far_from_the_start_is_named_also_when_pruning(self):
        for mode in ("exact", "adaptive"):
            self.assert_hint("misspelling", "urn:test:name", NAMES.replace(":name", ":nam"), "--mode", mode)

    def test_local_data_that_was_not_followed_is_named(self):
        file = self.write("data.ttl", self.web.query("</start> :lists </alder> ."))
        self.assert_hint("not_followed", "--reach plan", NAMES, "--data", file)
        self.assertIn("alder", self.wend("query", NAMES, "--data", file, "--reach", "plan").stdout)

    def test_a_query_that_read_nothing_says_so(self):
        self.assert_hint("nothing_read", "--seed", "SELECT * { ?s ?p ?o }")

    def test_endpoints_are_one_step_and_a_pattern_that_no_dataset_fits_is_named(self):
        void = self.write("void.ttl", "@prefix void: <http://rdfs.org/ns/void#> ." + "".join(
            f"<#{name}> a void:Dataset ; void:sparqlEndpoint <{self.web.origin}/{name}> ; "
            f"void:vocabulary <http://{name}.example/> ." for name in ("trees", "birds")))
        self.web.pages["/trees"] = (200, {"Content-Type": "application/sparql-results+json"},
                                    '{"head": {"vars": ["s", "o"]}, "results": {"bindings": []}}')
        asked = self.wend("query", "SELECT * { ?s <http://trees.example/height> ?o }", "--void", void).diagnosis
        self.assertRegex(asked["emptied_by"], "at 1 dataset|answered by .*/trees")
        self.assertEqual(asked["hints"], [])
        unasked = self.wend("query", "SELECT * { ?s <http://fish.example/length> ?o }", "--void", void).diagnosis
        self.assertIn("length", unasked["emptied_by"])
        self.assertIn("no_dataset", [hint["kind"] for hint in unasked["hints"]])

    def test_names_in_a_series_are_no_near_misses(self):
        self.web.pages["/doc"] = "</doc> :P46 1 ; :likes :item2 ; :age 3 ."
        for pattern in ("</doc> :P47 ?x", "</doc> :likes :item1", "</doc> :age 4", "</doc> :name ?x"):
            self.assertEqual(self.wend("query", "SELECT * { %s }" % pattern).diagnosis["hints"], [])

    def test_a_daemon_sends_them(self):
        self.serve()
        self.assert_hint("misspelling", "urn:test:name", NAMES.replace(":name", ":nam"),
                         "--connect", self.daemon.address)


class Limits(DiagnosisTest):
    def test_a_diagnosis_has_1000_steps_of_300_characters_and_5_hints(self):
        file = self.write("data.ttl", self.web.query("<urn:s> %s ." % " ; ".join(f":{c}name 1" for c in "abcdefg")))
        patterns = " ".join(f"<urn:s> :aname ?o{i} ." for i in range(1001))
        self.assertEqual(len(self.wend("query", "ASK { %s }" % patterns, "--data", file).diagnosis["patterns"]), 1000)
        long = self.wend("query", "SELECT * { ?s ?p '%s' }" % ("é" * 400), "--data", file)
        self.assertEqual(long.diagnosis["emptied_by"], '?s ?p "' + "é" * 293 + "...")
        union = " UNION ".join("{ ?s :%sname%s ?o }" % (c, "s") for c in "abcdefg")
        self.assertEqual(len(self.wend("query", "SELECT * { %s }" % union, "--data", file).diagnosis["hints"]), 5)
