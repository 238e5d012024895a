"""What programs rely on: the messages of the protocol, the metrics, and the fields of --stats.

Each file of golden/ lists what a release showed, one fact a line. A later release may show more, and nothing less.
With WEND_RECORD=1 the tests add what is new to those files.
"""

import json
import os
import re
from pathlib import Path

from support import BROKEN, HELD, LOOPBACK_ONLY, NAMES, WEND, DaemonTest, run

GOLDEN = Path(__file__).parent / "golden"
# Members whose values are names that a program may compare.
ENUMERATED = {"type", "ending", "code", "mode", "form", "reach", "incomplete_because"}
# Labels whose values depend on the build or the machine.
VARYING_LABELS = {"le", "version"}


def facts(value, path):
    """The path and the type of each member of a JSON value, or its value if that is a name."""
    if isinstance(value, dict):
        return {fact for name, member in value.items() for fact in facts(member, f"{path}.{name}")}
    if isinstance(value, list):
        return {f"{path} list"} | {fact for item in value for fact in facts(item, f"{path}[]")}
    if path.rpartition(".")[2].removesuffix("[]") in ENUMERATED:
        return {f"{path} = {value}"}
    return {f"{path} {({bool: 'boolean', str: 'string', type(None): 'null'}).get(type(value), 'number')}"}


def metric_facts(text):
    found = {f"{name} {kind}" for name, kind in re.findall(r"^# TYPE (\S+) (\S+)$", text, re.MULTILINE)}
    for name, labels in re.findall(r"^(\w+)\{(.*)\} \S+$", text, re.MULTILINE):
        for label, value in re.findall(r'(\w+)="([^"]*)"', labels):
            found.add(f"{name} {label}" + ("" if label in VARYING_LABELS else f" = {value}"))
    return found


class SurfaceTest(DaemonTest):
    def assert_keeps(self, name, shown):
        file = GOLDEN / name
        released = set(file.read_text().splitlines()) if file.exists() else set()
        if os.environ.get("WEND_RECORD"):
            released |= shown
            file.write_text("".join(f"{fact}\n" for fact in sorted(released)))
        self.assertTrue(released)
        self.assertEqual(sorted(released - shown), [])

    def test_every_released_message_and_member_is_still_sent(self):
        self.serve()
        line = self.connect()
        shown = facts(self.own(type(line)(self.daemon.address)).greet(), "welcome")

        def listen(until):
            while True:
                message = line.receive()
                shown.update(facts(message, message["type"]))
                if message["type"] == until:
                    return

        terms = 'SELECT * { VALUES ?x { <urn:a> "b"@en 3 UNDEF } BIND(BNODE() AS ?y) }'
        for query, options in [(NAMES, {}), (BROKEN, {}), (terms, {}), ("SELECT", {}), ("ASK {}", {}),
                               (NAMES, {"mode": "adaptive"}), (NAMES, {"mode": "paper"}), (NAMES, {"explain": True}),
                               (NAMES, {"max_documents": 1}), ("DESCRIBE </absent>", {})]:
            line.send("submit", id=1, query=self.web.query(query), options=options)
            listen("finished")
        line.send("submit", id=1, query=self.web.query(HELD))
        listen("progress")
        line.send("cancel", id=1)
        listen("finished")
        for kind, fields in [("dance", {}), ("credit", {"id": 1})]:
            line.send(kind, **fields)
            listen("error")
        self.assert_keeps("messages.txt", shown)

    def test_every_released_option_is_still_taken(self):
        self.serve()
        options = json.loads((GOLDEN / "options.json").read_text())
        self.assertEqual(self.connect().ask("SELECT (6 * 7 AS ?n) {}", **options)[0], ["42"])

    def test_every_released_metric_and_label_is_still_there(self):
        self.serve()
        self.assert_still_serves()
        self.assert_keeps("metrics.txt", metric_facts(self.daemon.fetch("/metrics").text))

    def test_every_released_field_of_the_statistics_is_still_written(self):
        shown = set()
        for query, mode in [(NAMES, "exact"), (BROKEN, "exact"), (NAMES, "adaptive"), ("SELECT", "exact")]:
            file = self.folder / "stats.json"
            run(WEND, "query", "-e", self.web.query(query), "--mode", mode, "--stats", file, *LOOPBACK_ONLY)
            shown |= facts(json.loads(file.read_text()), "stats")
        self.assert_keeps("stats.txt", shown)
