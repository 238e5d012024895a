#!/usr/bin/env python3
"""Time and memory of SPARQL's operators over a local file, at one size and at ten times that."""

import argparse
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

import harness

PREFIX = "PREFIX : <http://example.org/>\n"

QUERIES = {
    "Loading alone": "SELECT * { :u0 :name ?name }",
    "Triangle join": "SELECT * { ?s :advisor ?p . ?p :teaches ?c . ?s :takes ?c }",
    "Join on a computed value": """SELECT * {
        { ?s :email ?e BIND(LCASE(?e) AS ?key) } { ?w :contact ?c BIND(LCASE(?c) AS ?key) } }""",
    "Join by FILTER": "SELECT * { ?s :email ?e . ?w :contact ?c FILTER(LCASE(?e) = LCASE(?c)) }",
    "OPTIONAL": "SELECT * { ?s a :Student OPTIONAL { ?s :advisor ?p . ?p :name ?name } }",
    "NOT EXISTS": "SELECT * { ?s a :Student FILTER NOT EXISTS { ?w :author ?s } }",
    "MINUS": "SELECT * { ?s a :Student MINUS { ?s :advisor ?p } }",
    "GROUP BY": "SELECT ?c (COUNT(DISTINCT ?s) AS ?n) (AVG(?age) AS ?mean) { ?s :takes ?c ; :age ?age } GROUP BY ?c",
    "Subquery": """SELECT * { ?p a :Professor
        { SELECT ?p (COUNT(*) AS ?n) { ?s a :Student OPTIONAL { ?s :advisor ?p } } GROUP BY ?p } }""",
    "FILTER and ORDER BY": "SELECT * { ?s :age ?a ; :name ?n FILTER(?a > 20 && REGEX(?n, '1$')) } ORDER BY DESC(?a) ?n",
    "Path through a tree": "SELECT * { ?s a :Student ; :memberOf/:partOf* ?unit }",
    "Path along a chain": "SELECT * { :u0d0s0 :knows+ ?s }",
    "Path to a constant": "SELECT * { ?s a :Student FILTER EXISTS { ?s ^:knows* :u0d0s0 } }",
}


def department(name: str, next_name: str, dice: random.Random) -> Iterator[str]:
    """Turtle for 30 professors, 60 courses, 600 students and 300 papers."""
    for p in range(30):
        yield f':{name}p{p} a :Professor ; :name "Professor {name}-{p}" ; :memberOf :{name} .'
        yield f":{name}p{p} :teaches :{name}c{2 * p}, :{name}c{2 * p + 1} ."
    for s in range(600):
        courses = ", ".join(f":{name}c{c}" for c in dice.sample(range(60), 3))
        friend = f":{name}s{s + 1}" if s < 599 else f":{next_name}s0"
        yield f':{name}s{s} a :Student ; :name "Student {name}-{s}" ; :email "S{s}@{name}" ; :memberOf :{name} ;'
        yield f"  :age {dice.randrange(18, 40)} ; :takes {courses} ; :knows {friend} ."
        if dice.random() < 0.4:
            yield f":{name}s{s} :advisor :{name}p{dice.randrange(30)} ."
    for w in range(300):
        s = dice.randrange(600)
        yield f':{name}w{w} :author :{name}s{s}, :{name}p{dice.randrange(30)} ; :contact "s{s}@{name}" .'


def write_universities(file: Path, count: int) -> None:
    """About 100,000 triples for each."""
    dice = random.Random(1)
    names = [(f"u{u}", f"u{u}d{d}") for u in range(count) for d in range(15)]
    with file.open("w") as out:
        out.write(PREFIX)
        for (university, name), (_, next_name) in zip(names, names[1:] + names[:1]):
            print(f':{name} :partOf :{university} . :{university} :name "{university}" ; :partOf :all .', file=out)
            print(*department(name, next_name, dice), sep="\n", file=out)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--universities", type=int, default=1, help="at the smaller size")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--only", default="", help="the queries with this in their name")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.ttl"), Path(folder, "large.ttl")
        write_universities(small, options.universities)
        write_universities(large, 10 * options.universities)
        rows = []
        for name, text in QUERIES.items():
            if options.only not in name:
                continue
            row = [name]
            for file in (small, large):
                run = harness.median(options.runs, lambda: harness.query(PREFIX + text, "--data", str(file)))
                row += [f"{len(run.rows):,}", f"{run.cpu_seconds:.2f}", f"{run.mebibytes:.0f}"]
            rows.append(row)
    harness.print_table(["Query", "Rows", "CPU s", "MiB", "Rows at 10×", "CPU s", "MiB"], rows)


if __name__ == "__main__":
    main()
