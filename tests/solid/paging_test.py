"""Paged collections are read to the end, or the answer says that they were not."""

from publisher import PublisherTest

BOATS = "SELECT ?name { </fleet> hydra:member ?boat . ?boat :name ?name }"


class Hydra(PublisherTest):
    def publish(self, links):
        """`links` gives those of each of three pages. The first is the collection's own document."""
        for page, path in enumerate(["/fleet", "/fleet?p=1", "/fleet?p=2"]):
            self.web.pages[path] = f"</fleet> hydra:member [ :name '{page}' ] . {links[page]}"

    def test_both_vocabularies_are_read_to_the_end_and_no_page_twice(self):
        for name, back in [("next", "previous"), ("nextPage", "previousPage")]:
            self.publish([f"</fleet> hydra:view <?p=0> . <?p=0> hydra:{name} <?p=1> ; hydra:first <?p=0> .",
                          f"<> hydra:{name} '/fleet?p=2' ; hydra:{back} <?p=0> .", f"<> hydra:{back} <?p=1> ."])
            self.assert_whole(self.query(BOATS), "012")
            self.assert_requested("/fleet", "/fleet?p=1", "/fleet?p=2")

    def test_a_collection_that_starts_at_its_last_page_is_read_backward(self):
        self.publish(["<> hydra:previous <?p=1> .", "<> hydra:previous <?p=2> ; hydra:next <?p=0> .", ""])
        self.assert_whole(self.query(BOATS), "012")

    def test_a_loop_of_pages_ends(self):
        self.publish(["<> hydra:next <?p=1> .", "<> hydra:next <?p=2> .", "<> hydra:next <?p=1> ."])
        self.assert_whole(self.query(BOATS), "012")

    def test_a_question_about_the_collection_alone_reads_one_page(self):
        self.publish(["</fleet> hydra:totalItems 3 ; hydra:next <?p=1> .", "", ""])
        self.assert_whole(self.query("SELECT ?n { </fleet> hydra:totalItems ?n }"), ["3"])
        self.assert_requested("/fleet")

    def test_a_page_that_is_missing_forbidden_or_out_of_reach_is_admitted(self):
        for target, options in [("/gone", []), ("http://pages.invalid/", []),
                                ("?p=1", ["--reach", "none", "--seed", self.web.origin + "/fleet"])]:
            self.publish([f"<> hydra:next <{target}> .", "", ""])
            answer = self.query(BOATS, *options)
            self.assertEqual((answer.rows, answer.stats["complete"], answer.causes), (["0"], False, ["pages_unread"]))
            self.assertIn(target, answer.errors)


class LinkHeader(PublisherTest):
    def test_next_is_followed_but_not_to_another_version(self):
        self.web.pages = {"/list": (200, {"Link": '</2>; rel="next"'}, "</list> :has 1 ."),
                          "/2": (200, {"Link": '</v3>; rel="next memento"'}, "</list> :has 2 ."),
                          "/v3": "</list> :has 3 ."}
        self.assert_whole(self.query("SELECT ?n { </list> :has ?n }"), "12")


class ActivityStreams(PublisherTest):
    def setUp(self):
        super().setUp()
        self.web.pages = {
            "/outbox": "<> as:totalItems 2 ; as:first </1> .",
            "/1": """<> as:partOf </outbox> ; as:prev </newer> ; as:next [ as:href </2> ] ; as:items [ :text 'a' ;
                     as:replies [ as:first [ as:next </replies> ] ] ] .""",
            "/2": "<> as:partOf </outbox> ; as:prev </1> ; as:items [ :text 'b' ] ."}

    def test_all_pages_are_read_but_not_those_of_an_items_replies(self):
        self.assert_whole(self.query("SELECT ?t { ?page as:partOf </outbox> ; as:items [ :text ?t ] }"), "ab")
        self.assert_requested("/outbox", "/1", "/2")

    def test_a_query_that_needs_no_further_page_reads_none(self):
        self.assert_whole(self.query("SELECT ?n { </outbox> as:totalItems ?n }"), ["2"])
        self.assert_requested("/outbox")
        self.assert_whole(self.query("SELECT ?t { </outbox> as:first/as:items/:text ?t }"), "a")
        self.assert_requested("/outbox", "/1")

    def test_a_query_for_items_of_the_collection_itself_is_told_where_they_are(self):
        self.assertIn("as:first/as:next*", self.query("SELECT * { </outbox> as:items ?item }").errors)


def day(number):
    return f'"2024-01-{number:02}T00:00:00Z"^^xsd:dateTime'


class Tree(PublisherTest):
    MEMBERS = "SELECT ?n { </stream> tree:member ?m . ?m :n ?n ; :at ?t . %s }"

    def setUp(self):
        super().setUp()
        relation = "<> tree:relation [ a tree:%sRelation ; tree:path :at ; tree:value %s ; tree:node </day/%d> ] ."
        self.web.pages = {"/stream": "<> tree:view </root> .", "/root": ""}
        for n in range(1, 31):
            self.web.pages["/root"] += relation % ("GreaterThanOrEqualTo", day(n), n)
            self.web.pages["/root"] += relation % ("LessThan", day(n + 1), n)
            self.web.pages[f"/day/{n}"] = f"</stream> tree:member </m/{n}> . </m/{n}> :n {n} ; :at {day(n)} ."

    def assert_reads_days(self, condition, rows, days):
        self.assert_whole(self.query(self.MEMBERS % condition), map(str, rows))
        self.assert_requested("/stream", "/root", *[f"/day/{n}" for n in days])

    def test_filters_and_relations_prune_the_pages_and_members_are_not_looked_up(self):
        self.assert_reads_days(f"FILTER(?t >= {day(30)})", [30], [30])
        self.assert_reads_days(f"FILTER({day(3)} > ?t || ?t = {day(9)})", [1, 2, 9], [1, 2, 9])
        self.assert_reads_days(f"FILTER(?t > {day(4)} && ?t <= {day(4)} + 'P1D'^^xsd:dayTimeDuration)", [5], [4, 5])
        self.assert_reads_days("FILTER(?t > NOW())", [], [])

    def test_no_page_is_pruned_where_it_could_change_the_answer(self):
        everything = range(1, 31)
        self.assert_reads_days(f"FILTER(?t >= {day(30)} || ?n = 1)", [1, 30], everything)
        self.assert_reads_days(f"FILTER(!(?t < {day(30)}))", [30], everything)
        self.assert_reads_days(f"OPTIONAL {{ ?m :at ?u FILTER(?u >= {day(30)}) }}", everything, everything)
        self.assert_reads_days(f"FILTER(?t >= {day(30)}) FILTER NOT EXISTS {{ ?other :n 1 }}", [], everything)

    def test_a_member_that_its_page_does_not_describe_is_looked_up(self):
        self.web.pages["/day/30"] = f"</stream> tree:member </m/30> . </m/30> :at {day(30)} ."
        self.web.pages["/m/30"] = "<> :n 30 ."
        self.assert_whole(self.query(self.MEMBERS % f"FILTER(?t >= {day(30)})"), ["30"])

    def test_a_path_of_more_than_16_steps_prunes_nothing(self):
        for steps, pages in [(16, []), (17, ["/day/1"])]:
            self.web.pages["/root"] = f"""<> tree:relation [ a tree:EqualToRelation ; tree:path ({":p " * steps}) ;
                                          tree:value 1 ; tree:node </day/1> ] ."""
            self.query(self.MEMBERS % f"?m {'/'.join([':p'] * steps)} 2")
            self.assertEqual([path for path in self.web.requests if "day" in path], pages)

    def test_prefixes_and_paths_of_two_steps_prune(self):
        self.web.pages["/root"] = "".join(f"""<> tree:relation [ a tree:PrefixRelation ; tree:path (:in :name) ;
                                              tree:value "{letter}" ; tree:node </{letter}> ] .""" for letter in "ag")
        self.web.pages["/g"] = "</stream> tree:member [ :n 7 ; :at 0 ; :in [ :name 'Ghent' ] ] ."
        for condition in ["?m :in/:name 'Ghent'", "?m :in/:name ?name FILTER(STRSTARTS(?name, 'Gh'))"]:
            self.assert_whole(self.query(self.MEMBERS % condition), ["7"])
            self.assert_requested("/stream", "/root", "/g")
