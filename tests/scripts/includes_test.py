"""The check of includes refuses what the table of folders forbids."""

import tempfile
import unittest
from pathlib import Path

from support import ROOT, run


class Includes(unittest.TestCase):
    def check(self, file, include):
        with tempfile.TemporaryDirectory() as root:
            path = Path(root, file)
            path.parent.mkdir(parents=True)
            path.write_text(f"#include {include}\n")
            return run(ROOT / "scripts" / "check-includes", root)

    def test_a_folder_may_use_those_before_it(self):
        for file, include in [("query/run.cpp", '"web/url.hpp"'), ("actors/worker.cpp", "<caf/send.hpp>")]:
            self.assertEqual(self.check(file, include).returncode, 0)

    def test_each_kind_of_forbidden_include_is_named_with_its_line(self):
        for file, include in [("rdf/term.hpp", '"sparql/algebra.hpp"'), ("web/url.cpp", '"evaluation/store.hpp"'),
                              ("query/links/queue.cpp", "<caf/send.hpp>"), ("query/run.cpp", '"protocol/actors.hpp"'),
                              ("protocol/wire.cpp", "<sys/socket.h>"), ("planner/plan.cpp", "<mutex>"),
                              ("cli/main.cpp", '"tests/support/paths.hpp"')]:
            with self.subTest(file=file, include=include):
                checked = self.check(file, include)
                self.assertEqual(checked.returncode, 1)
                self.assertIn(f"{file}:1: {include[1:-1]}: ", checked.stdout)
