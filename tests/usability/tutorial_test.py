"""Runs the commands of docs/tutorial.md, on free ports, and looks for each line that the page says they print."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import PATIENCE, ROOT, WEND, eventually

# The page's own, and the delay of the shipped Prometheus settings.
PORTS = ("8000", "7410", "7411", "9090")
SCRAPE_INTERVAL = "15s"


def steps_of(page):
    """Each command of the console blocks, with the lines below it. Those of a here-document belong to the command."""
    for block in re.findall(r"^```console\n(.*?)^```", page, re.MULTILINE | re.DOTALL):
        for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, _, output = (step, "", "") if "<<'END'" in step else step.partition("\n")
            yield command, output.splitlines()


def pattern_of(line):
    """Columns may have any width."""
    words = [re.sub(r"(\\-){3,}", "-+", re.escape(word)).replace("…", ".*") for word in line.split()]
    return re.compile(r"^\s*" + r"\s+".join(words) + r"\s*$", re.MULTILINE)


def free_ports(count):
    with contextlib.ExitStack() as held:
        return [str(held.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1]) for _ in range(count)]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", int(port))) == 0


class Tutorial(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.ports = dict(zip(PORTS, free_ports(len(PORTS))))
        for name in ("examples", "deploy"):
            shutil.copytree(ROOT / name, self.folder / name)
        settings = self.folder / "deploy/prometheus/prometheus.yml"
        settings.write_text(self.with_free_ports(settings.read_text()).replace(SCRAPE_INTERVAL, "1s"))
        self.shell = {"cwd": self.folder, "env": {**os.environ, "PATH": f"{Path(WEND).parent}:{os.environ['PATH']}"}}

    def with_free_ports(self, text):
        return re.sub(rf"\b({'|'.join(PORTS)})\b", lambda port: self.ports[port[0]], text)

    def start_server(self, command):
        server = subprocess.Popen(["bash", "-c", f"exec {command}"], stdout=subprocess.DEVNULL, **self.shell)
        self.addCleanup(server.wait, PATIENCE)
        self.addCleanup(server.terminate)
        for port in self.ports.values():
            if re.search(rf"\b{port}\b", command):
                eventually(lambda: is_listening(port))

    def run_on_terminal(self, command):
        """Its exit status, and what it shows. `script` gives it a terminal, on which wend prints tables."""
        self.shell["env"].update(TERM="dumb", SHELL="/bin/bash")
        ended = subprocess.run(["script", "--quiet", "--return", "--command", f"stty cols 160; {command}", "/dev/null"],
                               stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=PATIENCE, **self.shell)
        return ended.returncode, ended.stdout

    def test_each_command_prints_what_the_page_shows(self):
        steps = list(steps_of(self.with_free_ports((ROOT / "docs/tutorial.md").read_text())))
        self.assertGreater(len(steps), 10)
        for command, expected in steps:
            if command.endswith("&"):
                self.start_server(command.removesuffix("&"))
                continue
            if command.startswith("promtool"):  # Prometheus has yet to scrape.
                eventually(lambda: "=>" in self.run_on_terminal(command)[1])
            status, shown = self.run_on_terminal(command)
            self.assertEqual(status, 0, f"{command}\n{shown}")
            for line in expected:
                self.assertRegex(shown, pattern_of(line), command)
