#!/usr/bin/env python3
"""The speed of each reader on one graph of people, beside serdi and rapper, at two sizes and on a small document."""

import argparse
import json
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import harness

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
FOAF = "http://xmlns.com/foaf/0.1/"
TRIPLES_OF_PERSON = 5
PEOPLE_IN_SMALL_DOCUMENT = 4


@dataclass
class Syntax:
    """How to write the graph. In `person`, ME, FRIEND and NUMBER are replaced."""

    name: str
    extension: str
    head: str
    person: str
    tail: str = ""
    separator: str = "\n"
    serdi: str = ""  # What each tool calls the syntax, if it reads it.
    rapper: str = ""

    def write(self, folder: Path, people: int) -> Path:
        """Returns the file."""
        def describe(number: int) -> str:
            text = self.person.replace("ME", f"http://people.example/{number}#me").replace("NUMBER", str(number))
            return text.replace("FRIEND", f"http://people.example/{number * 7 % people}#me")

        file = folder / f"people.{self.extension}"
        file.write_text(self.head + self.separator.join(map(describe, range(people))) + self.tail + "\n")
        return file


SYNTAXES = [
    Syntax("Turtle", "ttl", f"@prefix foaf: <{FOAF}> .\n",
           '<ME> a foaf:Person ;\n  foaf:name "Person NUMBER" ;\n  foaf:status "Busy with task NUMBER"@en ;\n'
           "  foaf:mbox <mailto:NUMBER@people.example> ;\n  foaf:knows <FRIEND> .", serdi="turtle", rapper="turtle"),
    Syntax("N-Triples", "nt", "",
           f'<ME> <{RDF}type> <{FOAF}Person> .\n<ME> <{FOAF}name> "Person NUMBER" .\n'
           f'<ME> <{FOAF}status> "Busy with task NUMBER"@en .\n<ME> <{FOAF}mbox> <mailto:NUMBER@people.example> .\n'
           f"<ME> <{FOAF}knows> <FRIEND> .", serdi="ntriples", rapper="ntriples"),
    Syntax("RDF/XML", "rdf", f'<rdf:RDF xmlns:rdf="{RDF}" xmlns:foaf="{FOAF}">\n',
           '<foaf:Person rdf:about="ME">\n  <foaf:name>Person NUMBER</foaf:name>\n'
           '  <foaf:status xml:lang="en">Busy with task NUMBER</foaf:status>\n'
           '  <foaf:mbox rdf:resource="mailto:NUMBER@people.example"/>\n  <foaf:knows rdf:resource="FRIEND"/>\n'
           "</foaf:Person>", "</rdf:RDF>", rapper="rdfxml"),
    Syntax("JSON-LD", "jsonld",
           '{"@context": ' + json.dumps({"@vocab": FOAF, "mbox": {"@type": "@id"}, "knows": {"@type": "@id"}})
           + ', "@graph": [\n',
           json.dumps({"@id": "ME", "@type": "Person", "name": "Person NUMBER",
                       "status": {"@value": "Busy with task NUMBER", "@language": "en"},
                       "mbox": "mailto:NUMBER@people.example", "knows": "FRIEND"}), "]}", ",\n"),
    Syntax("HTML with RDFa", "html", '<html xmlns="http://www.w3.org/1999/xhtml"><body>\n',
           '<p resource="ME" typeof="foaf:Person"><b property="foaf:name">Person NUMBER</b>\n'
           '  <i property="foaf:status" lang="en">Busy with task NUMBER</i>\n'
           '  <a property="foaf:mbox" href="mailto:NUMBER@people.example">Mail</a>\n'
           '  <a property="foaf:knows" href="FRIEND">Friend</a></p>', "</body></html>", rapper="rdfa"),
]


def wend_seconds(file: Path, people: int, runs: int, times: int = 1) -> float:
    """The best time for one reading, which must give the whole graph."""
    rows = [harness.measure([harness.built("read"), str(file), str(times)]).rows[0].split() for _ in range(runs)]
    if any(int(triples) != people * TRIPLES_OF_PERSON for triples, _ in rows):
        raise SystemExit(f"{file.name} gave {rows[0][0]} triples")
    return min(float(seconds) for _, seconds in rows)


def tool_seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def row_for(syntax: Syntax, folder: Path, people: int, runs: int) -> list[str]:
    def rate(file: Path, seconds: float) -> str:
        return f"{file.stat().st_size / seconds / 1e6:.0f}"

    file = syntax.write(folder, people)
    row = [syntax.name, f"{file.stat().st_size / 1e6:.1f}", rate(file, wend_seconds(file, people, runs))]
    tools = [(syntax.serdi, ["serdi", "-b", "-i"]), (syntax.rapper, ["rapper", "--quiet", "--count", "--input"])]
    peers = [rate(file, min(tool_seconds([*command, name, str(file)]) for _ in range(runs))) if name else ""
             for name, command in tools]
    file = syntax.write(folder, 10 * people)
    row += [rate(file, wend_seconds(file, 10 * people, runs)), *peers]
    file = syntax.write(folder, PEOPLE_IN_SMALL_DOCUMENT)
    return [*row, f"{1e6 * wend_seconds(file, PEOPLE_IN_SMALL_DOCUMENT, runs, times=5000):.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=4000)
    parser.add_argument("--runs", type=int, default=2, help="the best is reported")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        rows = [row_for(syntax, Path(folder), options.people, options.runs) for syntax in SYNTAXES]
    harness.print_table(["Syntax", "MB", "wend, MB/s", "At ten times the size", "serdi", "rapper",
                         "µs for 20 triples"], rows)


if __name__ == "__main__":
    main()
