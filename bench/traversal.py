#!/usr/bin/env python3
"""Exact traversal of the demo's web beside a bare fetch of the same documents, without and with latency."""

import argparse
import sys

import harness

IN_FLIGHT = 64


def documents_needed(web: harness.DemoWeb) -> list[str]:
    """The URLs that the demo's query hangs on, in the order of a breadth-first crawl."""
    rows = harness.query(f"""BASE <{web.root}> PREFIX u: <vocabulary#>
        SELECT ?university ?department ?student ?work {{
          <> ?lists ?university . ?department u:partOf ?university . ?student u:memberOf ?department
          OPTIONAL {{ ?work u:author ?student }} }}""", f"--per-host={IN_FLIGHT}").rows
    columns = zip(*(row.split("\t") for row in rows))
    return [web.root, *dict.fromkeys(term.strip("<>") for column in columns for term in column if term)]


def compare(universities: int, latency_ms: float, runs: int) -> list[list[str]]:
    with harness.demo_web(universities, latency_ms=latency_ms) as web:
        urls, text = documents_needed(web), web.query_text()
        web.take_requests()
        fetch = [harness.built("bare_fetch"), str(IN_FLIGHT)]
        # They take turns, so that a slow spell of the machine hits both.
        pairs = [(harness.measure(fetch, "\n".join(urls)), harness.query(text, f"--per-host={IN_FLIGHT}"))
                 for _ in range(runs)]
        bare, wend = sorted(pairs, key=lambda pair: pair[1].seconds / pair[0].seconds)[runs // 2]
        if web.take_requests() != 2 * runs * len(urls):
            sys.exit("wend and the bare fetch did not ask for the same number of documents")
    return [[f"{latency_ms:g} ms", f"{len(urls):,}", name, f"{run.seconds:.2f}", f"{run.seconds / bare.seconds:.2f}",
             f"{run.first_row_seconds:.2f}" if run.rows else "", f"{run.cpu_seconds:.2f}", f"{run.mebibytes:.0f}"]
            for name, run in (("bare fetch", bare), ("wend", wend))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--universities", type=int, default=10, help="with latency, a tenth as many")
    parser.add_argument("--latency", type=float, default=20, metavar="MS")
    parser.add_argument("--runs", type=int, default=7, help="the pair with the median ratio is reported")
    arguments = parser.parse_args()
    harness.print_table(
        ["Latency", "Documents", "Program", "Seconds", "Times the bare fetch", "First row, s", "CPU, s", "MiB"],
        compare(arguments.universities, 0, arguments.runs)
        + compare(max(1, arguments.universities // 10), arguments.latency, arguments.runs))


if __name__ == "__main__":
    main()
