#!/usr/bin/env python3
"""Everyday queries at a Virtuoso of a million triples with a cap of 10,000 rows: through wend, and asked directly."""

import argparse
import json
import statistics
import time
import urllib.parse
import urllib.request

import harness
import virtuoso

PREFIX = "PREFIX : <http://shop.example/terms#> "
QUERIES = {
    "COUNT(*)": "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }",
    "distinct classes": "SELECT DISTINCT ?class { ?s a ?class }",
    "top ten": "SELECT ?s ?name { ?s :name ?name } ORDER BY ?name LIMIT 10",
    "GROUP BY": "SELECT ?class (COUNT(*) AS ?n) (MAX(?price) AS ?top) { ?s a ?class ; :price ?price } GROUP BY ?class",
    "NOT EXISTS with LIMIT": "SELECT ?s { ?s :name ?name FILTER NOT EXISTS { ?s :successor ?next } } LIMIT 100",
}


def ask_directly(url: str, query: str) -> tuple[float, int]:
    """The seconds until the whole answer has come, and its rows."""
    request = urllib.request.Request(f"{url}&{urllib.parse.urlencode({'query': query})}",
                                     headers={"Accept": "application/sparql-results+json"})
    start = time.perf_counter()
    with urllib.request.urlopen(request) as reply:
        body = reply.read()
    return time.perf_counter() - start, len(json.loads(body)["results"]["bindings"])


def compare(url: str, name: str, runs: int, start_up: float) -> list[object]:
    query = PREFIX + QUERIES[name]
    rows = ask_directly(url, query)[1]  # This also warms the store's buffers.
    pairs = [(ask_directly(url, query)[0], harness.query(query, "--endpoint", url)) for _ in range(runs)]
    direct = statistics.median(seconds for seconds, _ in pairs)
    through_wend = statistics.median(run.seconds for _, run in pairs)
    last = pairs[-1][1]
    assert len(last.rows) == rows and last.stats["complete"], name
    return [name, rows, last.stats["requests"], f"{1000 * direct:.0f}", f"{1000 * through_wend:.0f}",
            f"{1000 * (1.2 * direct + start_up):.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--triples", type=int, default=1_000_000)
    parser.add_argument("--runs", type=int, default=9)
    options = parser.parse_args()
    with virtuoso.serving(options.triples, cap=10_000) as url:
        # Start-up is what wend adds to a request that costs the store nothing.
        empty = "ASK { <urn:no> <urn:such> <urn:triple> }"
        start_up = harness.median(options.runs, lambda: harness.query(empty, "--endpoint", url)).seconds
        print(f"Start-up, with one request that matches nothing: {1000 * start_up:.0f} ms\n")
        harness.print_table(["Query", "Rows", "Requests", "Direct, ms", "wend, ms", "1.2 × direct + start-up, ms"],
                            [compare(url, name, options.runs, start_up) for name in QUERIES])
        start = time.perf_counter()
        description = harness.wend("void", "--endpoint", url)
        assert f"void:triples {options.triples} " in description
        print(f"wend void: {time.perf_counter() - start:.1f} s")


if __name__ == "__main__":
    main()
