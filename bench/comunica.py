#!/usr/bin/env python3
"""A two-hop query over one LUBM department, on wend and on Comunica's link traversal, which npm installs in build/."""

import argparse
import shutil
import subprocess
import sys

import harness
import lubm

PACKAGE = "@comunica/query-sparql-link-traversal@0.5.0"


def install() -> str:
    """Gives the path of Comunica's command."""
    folder = harness.ROOT / "build" / "comunica"
    program = folder / "node_modules" / ".bin" / "comunica-sparql-link-traversal"
    if not program.exists():
        if not shutil.which("npm"):
            sys.exit("Comunica needs npm: apt-get install npm")
        subprocess.run(["npm", "install", "--silent", "--ignore-scripts", "--no-audit", "--no-fund", "--prefix", folder,
                        PACKAGE], check=True)
    return str(program)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="the one with the median time is reported")
    runs = parser.parse_args().runs
    program = install()
    with lubm.serve(lubm.Shape(universities=1)) as web:
        department = next(subject for subject, _, kind in web.triples if kind == "ub:Department")

        def on_wend(text: str) -> harness.Run:
            return harness.query(text, "--per-host=64")

        def on_comunica(text: str) -> harness.Run:
            # It fetches every IRI of a triple that matches a pattern, and all of those are on loopback.
            return harness.measure([program, department.strip("<>"), "--lenient", "--outputType",
                                    "text/tab-separated-values", "--query", text])

        text = f"{web.prefixes}SELECT ?student ?name {{ ?student ub:memberOf {department} ; ub:name ?name }}"
        table, answers = [], []
        for name, engine in (("wend", on_wend), ("Comunica", on_comunica)):
            idle = harness.median(runs, lambda: engine("SELECT ?one { BIND (1 AS ?one) }"))
            web.requests.clear()
            run = harness.median(runs, lambda: engine(text))
            answers.append(sorted(set(run.rows)))
            table.append([name, len(run.rows), len(web.requests) // runs, f"{run.seconds:.2f}", f"{idle.seconds:.2f}",
                          f"{run.mebibytes:.0f}"])
    if answers[0] != answers[1]:
        sys.exit("The answers differ.")
    harness.print_table(["Engine", "Rows", "Requests", "Seconds", "Of which start-up", "MiB"], table)


if __name__ == "__main__":
    main()
