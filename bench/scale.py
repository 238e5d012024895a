#!/usr/bin/env python3
"""Time and memory for each document, when the demo's query reads 100,000 documents and when it reads a million."""

import argparse

import harness


def crawl(universities: int) -> harness.Run:
    with harness.demo_web(universities, hosts=8) as web:
        return harness.query(web.query_text())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--universities", type=int, nargs="+", default=[12, 120],
                        help="the size of each web; the query reads about 9,000 documents of a university")
    table = []
    for universities in parser.parse_args().universities:
        run = crawl(universities)
        documents = run.stats["requests"]
        table.append([f"{documents:,}", f"{len(run.rows):,}", f"{run.seconds:.1f}", f"{run.mebibytes:.0f}",
                      f"{1e6 * run.seconds / documents:.1f}", f"{2**20 * run.mebibytes / documents:,.0f}"])
    harness.print_table(["Documents", "Rows", "Seconds", "MiB", "µs a document", "Bytes a document"], table)


if __name__ == "__main__":
    main()
