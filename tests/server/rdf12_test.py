"""Triple terms and base directions, as each kind of client gets them."""

import json

from browser import PageTest
from support import DaemonTest, run, WEND

QUERY = "SELECT ?t ?d { VALUES (?t ?d) { (<<( <a:s> <a:p> <<( <a:s> <a:p> 'x'@ar--rtl )>> )>> 'y'@en--ltr) } }"
TEXT = '<<( <a:s> <a:p> <<( <a:s> <a:p> "x"@ar--rtl )>> )>>'


def about(term):
    parts = {"subject": {"type": "uri", "value": "a:s"}, "predicate": {"type": "uri", "value": "a:p"}, "object": term}
    return {"type": "triple", "value": parts}


NEW = [about(about({"type": "literal", "value": "x", "xml:lang": "ar", "its:dir": "rtl"})),
       {"type": "literal", "value": "y", "xml:lang": "en", "its:dir": "ltr"}]
OLD = [{"type": "literal", "value": TEXT}, {"type": "literal", "value": "y", "xml:lang": "en"}]


class Rdf12Clients(DaemonTest):
    def test_a_client_of_the_messaging_protocol_gets_new_terms_only_if_it_asks(self):
        self.serve()
        line = self.connect()
        line.send("submit", id=1, query=QUERY)
        self.assertIn("rdf_version", line.receive("warning")["message"])
        self.assertEqual(line.receive("rows")["rows"], [OLD])
        line.receive("finished")
        line.send("submit", id=2, query=QUERY, rdf_version="1.2")
        self.assertEqual(line.receive("rows", "warning").get("rows"), [NEW])
        line.send("submit", id=3, query=QUERY, rdf_version="2")
        self.assertIn("rdf_version", line.receive("error")["message"])

    def test_it_is_warned_once_however_many_rows_are_changed(self):
        self.serve()
        line = self.connect()
        line.send("submit", id=1, query="SELECT * { VALUES ?x { 'a'@en--ltr 'b'@en--ltr } }", credit=1)
        self.assertEqual([line.receive("rows", "warning")["type"] for _ in range(2)], ["warning", "rows"])
        line.send("credit", id=1, rows=1)
        self.assertEqual(line.receive("rows", "warning")["type"], "rows")

    def test_the_command_line_asks_for_them_however_deep_they_are(self):
        self.serve()
        deep = "<<( <a:s> <a:p> " * 64 + "1" + " )>>" * 64
        query = f"SELECT * {{ VALUES ?t {{ {TEXT} {deep} }} }}"
        self.assertEqual(run(WEND, "query", "--connect", self.daemon.address, "-e", query).stdout,
                         f"?t\n{TEXT}\n{deep}\n")

    def test_over_http_the_version_parameter_of_accept_chooses(self):
        self.serve()
        cases = ("", NEW, OLD), (";version=1.1", OLD, OLD), (";version=1.2", NEW, NEW)
        for parameter, in_results, in_messages in cases:
            results = self.daemon.sparql(QUERY, {"Accept": "application/sparql-results+json" + parameter}).text
            self.assertEqual(list(json.loads(results)["results"]["bindings"][0].values()), in_results)
            lines = self.daemon.sparql(QUERY, {"Accept": "application/x-ndjson" + parameter}).text.splitlines()
            self.assertEqual([each["rows"] for each in map(json.loads, lines) if "rows" in each], [[in_messages]])


class Rdf12Page(PageTest):
    def test_the_page_shows_and_saves_new_terms(self):
        self.serve()
        self.answer(QUERY)
        self.assertEqual(self.cells(), ["<<( a:s a:p <<( a:s a:p x @ar--rtl )>> )>>", "y @en--ltr"])
        self.assertEqual(self.download("CSV", "results.csv"), 't,d\n"<<( a:s a:p <<( a:s a:p ""x"" )>> )>>",y\n')
