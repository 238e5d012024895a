"""Text from the web stays text, on a terminal and in a spreadsheet."""

import fcntl
import json
import os
import struct
import subprocess
import termios
import tty

from support import LOOPBACK_ONLY, NAMES, PATIENCE, WEND, DaemonTest, names_in, run

ODD = "SELECT ?name { </odd> :name ?name }"


class Output(DaemonTest):
    def command(self, query, *options):
        return [WEND, "query", "-e", self.web.query(query), *LOOPBACK_ONLY, *options]

    def on_terminal(self, command, columns=80):
        """What a terminal of that width is sent on standard output."""
        ours, theirs = os.openpty()
        self.addCleanup(os.close, ours)
        tty.setraw(theirs)
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
        subprocess.run(command, stdout=theirs, stderr=subprocess.DEVNULL, timeout=PATIENCE, check=True)
        os.write(theirs, b"\0")
        shown = b""
        while not shown.endswith(b"\0"):
            shown += os.read(ours, 65536)
        os.close(theirs)
        return shown[:-1].decode()

    def test_a_formula_stays_exact_with_a_warning_and_is_text_on_request(self):
        self.web.pages["/odd"] = '<> :name "=1+1" .'
        exact = run(*self.command(ODD, "--format", "csv"))
        self.assertEqual(exact.stdout, "name\n=1+1\n")
        self.assertRegex(exact.stderr, "1 cell .*--spreadsheet")
        safe = run(*self.command(ODD, "--format", "csv", "--spreadsheet"))
        self.assertEqual((safe.stdout, safe.stderr), ("name\n'=1+1\n", ""))

    def test_the_endpoint_writes_the_safe_form_on_request(self):
        self.web.pages["/odd"] = '<> :name "=1+1" .'
        self.serve()
        query = self.web.query(ODD)
        self.assertEqual(self.daemon.sparql(query, format="csv").text, "name\r\n=1+1\r\n")
        self.assertEqual(self.daemon.sparql(query, format="csv", spreadsheet="true").text, "name\r\n'=1+1\r\n")
        self.assertEqual(self.daemon.sparql(query, spreadsheet="perhaps").status, 400)

    def test_no_format_sends_a_control_character_to_a_terminal(self):
        self.web.pages["/odd"] = r'<> :name "\u001B[2J \u009B2J \u202Eturned" .'
        commands = [self.command(ODD, "--format", name) for name in ("table", "tsv", "csv", "json", "xml")]
        commands += [self.command("DESCRIBE </odd>", "--format", name)
                     for name in ("turtle", "ntriples", "jsonld", "rdfxml")]
        commands += [[WEND, "explain", "-e", "ASK { ?s ?p '\u009b\u202eturned' }", "--format", name]
                     for name in ("table", "json")]
        for command in commands:
            shown = self.on_terminal(command, 200)
            self.assertIn("turned", shown, command)
            self.assertNotRegex(shown, "[\x1b\x9b\u202e]", command)

    def test_a_table_fits_the_terminal(self):
        self.web.pages["/odd"] = f'<> :name "{"word " * 40}" .'
        lines = self.on_terminal(self.command("SELECT * { </odd> ?p ?name }"), 50).splitlines()
        self.assertEqual(max(map(len, lines)), 50)
        self.assertEqual("".join(lines).count("word"), 40)
        self.assertTrue(lines[2].startswith(":name "), lines)


class CommandLineOptionsOverHttp(DaemonTest):
    def test_they_are_read_as_on_the_command_line(self):
        self.serve()
        answer = self.daemon.sparql(self.web.query("SELECT ?name { ?it :name ?name }"),
                                    **{"--seed": f"<{self.web.origin}/start>", "--follow": "urn:test:lists",
                                       "--timeout": "5m", "--no-links": "true"})
        self.assertEqual(names_in(answer.text), ["alder", "birch", "cedar"])

    def test_those_that_name_a_file_or_act_in_the_client_are_refused(self):
        self.serve()
        file = self.write("data.ttl", "<urn:s> <urn:p> <urn:o> .")
        offered = {option["name"] for option in json.loads(self.daemon.fetch("/page/site.json").text)["options"]}
        for name in ("--data", "--header-file", "--stats", "--cache", "--connect", "--allow-net", "--expression"):
            self.assertNotIn(name, offered)
            self.assertIn(f"no option {name}", self.daemon.sparql(self.web.query(NAMES), **{name: file}).text)
        self.assertIn("--void: expected an http or https IRI", self.daemon.sparql("ASK {}", **{"--void": file}).text)
