"""Finding data in pods, and saying so where a backward step cannot be whole."""

import json
import tempfile
from pathlib import Path

from publisher import IN_POD, PREFIXES, PublisherTest
from support import FREE_PORTS, LOOPBACK_ONLY, WEND, Daemon, run

ME = "</ann/profile/card#me>"
MY_NOTES = f"SELECT ?text {{ ?it :by {ME} ; a :Note ; :text ?text }}"
ALL_MINE = f"SELECT ?text {{ ?it :by {ME} ; :text ?text }}"
INDEX = """<#notes> solid:forClass :Note ; solid:instanceContainer <notes/> .
           <#tasks> solid:forClass :Task ; solid:instance <tasks> ."""
INDEXED = "<#me> pim:storage <../> ; solid:publicTypeIndex <../index> ."


def item(kind, text, by="ann"):
    return f'<#{text}> a :{kind} ; :by </{by}/profile/card#me> ; :text "{text}" .'


class Pods(PublisherTest):
    def add_ann(self, profile=INDEXED, **more):
        self.web.add_pod("/ann/", {"profile/card": profile, "index": INDEX, "notes/1": item("Note", "one"),
                                   "notes/old/2": item("Note", "two"), "tasks": item("Task", "dig"),
                                   "loose": item("Song", "hum"), **more})


class Near(Pods):
    def test_only_the_registrations_that_fit_the_class_are_read(self):
        self.add_ann()
        answer = self.query(MY_NOTES)
        self.assertEqual(answer.rows, ["one", "two"])
        self.assert_requested("/ann/profile/card", "/ann/index", "/ann/notes/", "/ann/notes/1", "/ann/notes/old/",
                              "/ann/notes/old/2")
        self.assertEqual({node["node"]: node["fetched"] for node in answer.stats["pruning"]["nodes"]}["?it"], 5)

    def test_the_class_may_come_from_a_union_values_or_a_filter(self):
        self.add_ann()
        for classes in ["{ ?it a :Task } UNION { ?it a :Other }", "VALUES ?c { :Task :Other } ?it a ?c",
                        "?it a ?c FILTER(?c IN (:Task, :Other))"]:
            self.assertEqual(self.query(f"SELECT ?text {{ ?it :by {ME} ; :text ?text . {classes} }}").rows, ["dig"])
            self.assert_requested("/ann/profile/card", "/ann/index", "/ann/tasks")

    def test_a_class_that_is_optional_or_negated_or_in_one_branch_rules_nothing_out(self):
        self.add_ann()
        for rest, rows in [("OPTIONAL { ?it a :Task }", ["dig", "one", "two"]), ("MINUS { ?it a :Note }", ["dig"]),
                           ("{ ?it a :Task } UNION { ?it :text 'one' }", ["dig", "one"])]:
            self.assertEqual(self.query(f"SELECT ?text {{ ?it :by {ME} ; :text ?text . {rest} }}").rows, rows)

    def test_the_storage_is_walked_where_no_registration_fits_or_none_has_a_match(self):
        self.add_ann(loose=item("Song", "hum") + "<#hum> :key 'C' .")
        for more in ["a :Song", ":key ?key"]:
            self.assertEqual(self.query(f"SELECT ?text {{ ?it :by {ME} ; {more} ; :text ?text }}").rows, ["hum"])

    def test_a_private_index_is_found_through_the_preferences_and_an_extended_profile(self):
        self.add_ann("<#me> rdfs:seeAlso <more> .", **{"profile/more": "<card#me> pim:preferencesFile <../settings> .",
                                                       "settings": f"{ME} solid:privateTypeIndex <index> ."})
        self.assertEqual(self.query(MY_NOTES).rows, ["one", "two"])
        self.assertNotIn("/ann/", self.web.requests)

    def test_a_root_that_only_a_header_marks_is_found_above_a_private_container_without_a_warning(self):
        self.add_ann("<#me> solid:oidcIssuer </> .")
        self.web.pages["/ann/profile/"] = (401, {}, "")
        self.web.pages["/ann/"] = (200, self.web.pages["/ann/"][1], "<> ldp:contains <notes/> .")
        answer = self.query(MY_NOTES)
        self.assertEqual((answer.rows, answer.causes), (["one", "two"], ["one_sided_links"]))

    def test_a_step_that_hangs_on_a_note_uses_the_indexes_of_its_pod(self):
        self.add_ann(tasks=item("Task", "dig") + "<#dig> :about <notes/1#one> .")
        self.assertEqual(self.query("SELECT ?text { ?it :about </ann/notes/1#one> ; a :Task ; :text ?text }").rows,
                         ["dig"])
        self.assertNotIn("/ann/loose", self.web.requests)

    def test_files_that_are_marked_as_not_rdf_are_not_fetched_on_a_host_without_solid_headers_either(self):
        types = "http://www.w3.org/ns/iana/media-types"
        self.web.pages = {"/ann/profile/card": "<#me> pim:storage </box> .", "/box": (301, {"Location": "/box/"}, ""),
                          "/box/": f"""<> ldp:contains <a>, <b>, <c> . <a> a <{types}/image/png#Resource> .
                                       <b> a ldp:NonRDFSource . <c> a <{types}/text/turtle#Resource> .""",
                          "/box/c": item("Note", "one")}
        self.assertEqual(self.query(MY_NOTES).rows, ["one"])
        self.assert_requested("/ann/profile/card", "/box", "/box/", "/box/c")

    def test_see_also_is_followed_only_from_what_a_backward_step_hangs_on(self):
        self.add_ann(tasks=item("Task", "dig") + "<#dig> rdfs:seeAlso </board> . <#other> rdfs:seeAlso </no> .")
        self.web.pages["/board"] = '<#it> :lists </ann/tasks#dig> ; :text "board" .'
        self.query(ALL_MINE)
        self.assertNotIn("/board", self.web.requests)
        self.assertEqual(self.query(f"SELECT ?text {{ ?it :by {ME} . ?b :lists ?it ; :text ?text }}").rows, ["board"])
        self.assertNotIn("/no", self.web.requests)

    def test_a_seed_that_is_a_webid_or_a_container_is_searched_for_a_pattern_without_an_iri(self):
        self.add_ann(INDEXED + '<#me> foaf:name "Ann" .')
        for seed in ["/ann/profile/card#me", "/ann/notes/"]:
            self.assert_whole(self.query("SELECT ?t { ?it a :Note ; :text ?t }", "--seed", self.web.origin + seed),
                              ["one", "two"])
        self.assert_whole(self.query("SELECT ?n { ?p foaf:name ?n }", "--seed", self.web.origin + "/ann/profile/card"),
                          ["Ann"])
        self.assert_requested("/ann/profile/card")

    def test_a_forward_query_is_complete_and_opens_no_pod(self):
        self.add_ann(INDEXED + '<#me> foaf:name "Ann" .')
        self.assert_whole(self.query(f"SELECT ?n {{ {ME} foaf:name ?n }}", "--discover", "wide"), ["Ann"])
        self.assert_requested("/ann/profile/card")

    def test_adaptive_pruning_leaves_members_out_and_keeps_its_promise(self):
        for subject in ["<#it>", "[]", "</elsewhere#$>"]:
            note = f"{subject} :by {ME} ; :text $ ."
            self.web.add_pod("/ann/", {"profile/card": "<#me> pim:storage <../> .",
                                       **{f"notes/{n}": note.replace("$", str(n)) for n in range(200)},
                                       **{f"logs/{n}": "<#it> a :Log ." for n in range(1000)}})
            answer = self.query(ALL_MINE, "--mode", "adaptive", "--recall", "0.8", "--random-seed", "1")
            self.assertGreaterEqual(len(answer.rows), 160, subject)
            if subject == "<#it>":  # Rows are traced to a member by the IRI of their subject.
                self.assertLess(sum("/logs/" in path for path in self.web.requests), 700)

    def test_a_storage_is_sought_up_to_32_containers_above(self):
        for depth, rows in [(32, ["one"]), (33, [])]:
            path = "a/" * (depth - 1) + "it"
            self.web.add_pod("/", {path: "", "note": f"<#it> :about </{path}> ; :text 'one' ."})
            self.assertEqual(self.query(f"SELECT ?text {{ ?it :about </{path}> ; :text ?text }}").rows, rows)

    def test_the_plan_shows_what_is_discovered(self):
        explain = [WEND, "explain", "-e", f"BASE <{self.web.origin}/> {PREFIXES} {MY_NOTES}", *LOOPBACK_ONLY]
        self.assertIn("searches pods for :Note", run(*explain).stdout)
        steps = json.loads(run(*explain, "--format", "json", "--discover", "off").stdout)["steps"]
        self.assertEqual([step["discovers"] for step in steps], ["", "", ""])


class Wide(Pods):
    def setUp(self):
        super().setUp()
        self.add_ann(INDEXED + "<#me> foaf:knows </bob/profile/card#me> .")
        for name, friend in [("bob", "cat"), ("cat", "ann"), ("dan", "ann")]:
            self.web.add_pod(f"/{name}/", {"profile/card": INDEXED + f"<#me> foaf:knows </{friend}/profile/card#me> .",
                                           "index": INDEX, "notes/1": item("Note", name), "tasks": item("Task", "x")})

    def test_other_pods_are_opened_only_for_the_classes_that_are_needed(self):
        self.assertEqual(self.query(MY_NOTES).rows, ["one", "two"])
        self.assertEqual(self.query(MY_NOTES, "--discover", "wide").rows, ["bob", "cat", "one", "two"])
        self.assertEqual([path for path in self.web.requests if path.endswith("tasks")], [])

    def test_the_option_travels_to_the_daemon_in_both_protocols(self):
        log = Path(self.enterContext(tempfile.TemporaryDirectory()), "log")
        daemon = Daemon([WEND, "serve", "--allow-net", "127.0.0.1/32", *LOOPBACK_ONLY, *FREE_PORTS], log)
        self.addCleanup(daemon.close)
        daemon.await_start()
        for discover, count in [("off", 0), ("near", 2), ("wide", 4)]:
            self.assertEqual(len(self.query(MY_NOTES, "--connect", daemon.address, "--discover", discover).rows), count)
            response = daemon.sparql(f"BASE <{self.web.origin}/> {PREFIXES} {MY_NOTES}", discover=discover)
            self.assertEqual(len(json.loads(response.text)["results"]["bindings"]), count)

    def test_a_pod_that_nobody_links_to_is_found_where_the_server_lists_it(self):
        self.web.pages["/"] = (200, {"Link": IN_POD}, "<> ldp:contains <ann/>, <dan/>, <not-a-pod/> .")
        answer = self.query(MY_NOTES, "--discover", "wide")
        self.assertEqual((answer.rows, answer.causes), (["bob", "cat", "dan", "one", "two"], ["one_sided_links"]))

    def test_the_search_gives_up_only_on_a_link_that_never_leaves_a_pod(self):
        def search(first_author):
            friends = [f"friend{n:03}" for n in range(100)]
            self.add_ann(INDEXED + "".join(f"<#me> foaf:knows </{name}/profile/card#me> ." for name in friends))
            for name in friends:
                author = {friends[0]: first_author, friends[-1]: "ann"}.get(name, name)
                notes = {f"notes/{n}": item("Note", "far", author) for n in range(10)}
                self.web.add_pod(f"/{name}/", {"profile/card": INDEXED, "index": INDEX, **notes})
            return self.query(MY_NOTES, "--discover", "wide")

        self.assertIn("left some pods unopened", search("friend000").errors)
        self.assertLess(len(self.web.requests), 800)
        self.assertEqual(search("friend001").rows.count("far"), 10)

    def test_every_mode_goes_on_with_the_pods_that_are_opened_late(self):
        for mode in ["paper", "adaptive"]:
            self.assertEqual(self.query(MY_NOTES, "--discover", "wide", "--mode", mode).rows,
                             ["bob", "cat", "one", "two"], mode)

    def test_profiles_are_asked_for_up_to_the_limit(self):
        for count in [10_000, 10_001]:
            friends = ", ".join(f"<http://people.invalid/{n}>" for n in range(count))
            self.web.add_pod("/ann/", {"profile/card": f"<#me> pim:storage <../> ; foaf:knows {friends} ."})
            self.assertEqual("limit of 10000" in self.query(MY_NOTES, "--discover", "wide").errors, count > 10_000)

    def test_links_that_profiles_hold_open_no_pod(self):
        answer = self.query(f"SELECT ?who {{ ?who foaf:knows {ME} }}", "--discover", "wide")
        self.assertEqual(answer.rows, [f"<{self.web.origin}/cat/profile/card#me>"])
        self.assert_requested("/", *[f"/{name}/profile/card" for name in ("ann", "bob", "cat")])


class OneSidedLinks(Pods):
    WORKS = "SELECT ?work { ?work :by </ann> }"

    def test_a_pod_names_the_pattern_and_what_to_try(self):
        self.add_ann()
        for discover, advice in [("off", "--discover near"), ("near", "--discover wide"), ("wide", "--seed")]:
            answer = self.query(MY_NOTES, "--discover", discover)
            self.assertEqual((answer.stats["complete"], answer.causes), (False, ["one_sided_links"]))
            self.assertRegex(answer.errors, f"\\?it :by <.*card#me> may have more matches.*{advice}")
            self.assertEqual(len(self.web.requests) == 1, discover == "off")

    def test_an_answer_that_has_reached_its_limit_is_complete(self):
        self.add_ann()
        self.assertTrue(self.query(MY_NOTES + " LIMIT 1").stats["complete"])

    def test_a_publisher_without_incoming_links_is_named_and_asked_nothing_more(self):
        self.web.pages["/ann"] = """<> :name 'Ann' ; rdfs:seeAlso </more> . </wiki/Ann> <http://schema.org/about> <> .
                                    </statement/ann-1> :qualifier <> ."""
        for query in [self.WORKS, "SELECT ?work { </ann> ^:by+ ?work }"]:
            answer = self.query(query)
            self.assertEqual(answer.causes, ["one_sided_links"])
            self.assertRegex(answer.errors, ":by.*--endpoint")
            self.assert_requested("/ann")

    def test_a_publisher_that_lists_incoming_links_stays_complete_even_with_no_match(self):
        self.web.pages["/ann"] = "</bob> :knows <> ."
        self.assert_whole(self.query(self.WORKS), [])

    def test_the_members_of_a_class_are_whole_only_if_its_document_lists_some(self):
        self.web.pages["/Boat"] = "</Skiff> rdfs:subClassOf <> ."
        query = "SELECT ?boat { ?kind rdfs:subClassOf ?class . ?boat a ?class VALUES ?class { </Boat> } }"
        self.assertEqual(self.query(query).causes, ["one_sided_links"])
        self.web.pages["/Boat"] += "<urn:ark> a <> ."
        self.assert_whole(self.query(query), ["<urn:ark>"])

    def test_a_step_that_no_row_reaches_leaves_the_answer_complete(self):
        self.add_ann()
        self.assert_whole(self.query(f"SELECT * {{ {ME} :likes ?it . ?other :likes ?it }}"), [])
