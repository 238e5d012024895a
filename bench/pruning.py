#!/usr/bin/env python3
"""Table 1 of Reddy and Kumar in each mode: the look-ups saved (α) against both baselines, and the rows lost (β).

The server counts the look-ups, and a join over all the triples gives the right rows.
"""

import argparse
import sys
from collections import defaultdict
from dataclasses import dataclass

import harness
import lubm

DEPARTMENTS = "?department ub:subOrganizationOf ?university"
STUDENTS = f"{DEPARTMENTS} . ?student ub:memberOf ?department"
# The variables, the patterns, and the paper's α and β.
QUERIES = {
    "Q1": ("?student", f"{STUDENTS} . ?student ub:takesCourse ?course . ?course a ub:GraduateCourse", "69%, 6%"),
    "Q2": ("?student", f'{STUDENTS} . ?student ub:advisor ?by . ?by ub:researchInterest "Research9"', "71%, 0%"),
    "Q3": ("?student ?faculty", f"{STUDENTS} . ?paper ub:publicationAuthor ?student . "
           "?paper ub:publicationAuthor ?faculty . ?faculty ub:worksFor ?employer", "77%, 8%"),
    "Q4": ("?faculty", f"{DEPARTMENTS} . ?faculty ub:worksFor ?department . ?faculty ub:teacherOf ?course . "
           "?student ub:takesCourse ?course . ?student ub:advisor ?faculty", "59%, 0%"),
}


@dataclass
class Truth:
    rows: set[str]
    per_binding: int  # Look-ups when every binding is dereferenced anew: the paper's baseline.
    cached: int  # Look-ups when each document is fetched once.


class Referee:
    """Joins patterns in written order. Each hangs on its subject, or on its object while the subject is unbound."""

    def __init__(self, triples: list[lubm.Triple]) -> None:
        self.neighbours: dict[tuple[str, str, bool], list[str]] = defaultdict(list)
        for subject, predicate, value in triples:
            self.neighbours[subject, predicate, True].append(value)
            self.neighbours[value, predicate, False].append(subject)

    def answer(self, variables: str, patterns: str) -> Truth:
        solutions: list[dict[str, str]] = [{}]
        lookups: dict[str, list[str]] = {}
        for pattern in patterns.split(" . "):
            subject, predicate, value = pattern.split()
            bound = solutions[0] if solutions else {}
            forward = not subject.startswith("?") or subject in bound
            near, far = (subject, value) if forward else (value, subject)
            lookups.setdefault(near, [solution.get(near, near) for solution in solutions])
            unbound = far.startswith("?") and far not in bound
            solutions = [
                solution | {far: term}
                for solution in solutions
                for term in self.neighbours[solution.get(near, near), predicate, forward]
                if unbound or term == solution.get(far, far)
            ]
        rows = {"\t".join(solution[name] for name in variables.split()) for solution in solutions}
        return Truth(rows, sum(map(len, lookups.values())), len(set().union(*lookups.values())))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Options after -- go to `wend query`.")
    parser.add_argument("--universities", type=int, default=6)
    parser.add_argument("--queries", nargs="+", choices=QUERIES, default=list(QUERIES))
    parser.add_argument("--modes", nargs="+", default=["exact", "paper", "adaptive"])
    parser.add_argument("--webs", nargs="+", choices=["readable", "opaque", "advisors"],
                        default=["readable", "opaque", "advisors"],
                        help="opaque: IRIs are hashes; advisors: students publish with their advisor (Q3 only)")
    parser.add_argument("--latency", type=float, default=0, metavar="MS")
    parser.add_argument("options", nargs="*", help=argparse.SUPPRESS)
    arguments = parser.parse_args()

    for kind in arguments.webs:
        shape = lubm.Shape(arguments.universities, kind == "opaque", kind == "advisors")
        with lubm.serve(shape, arguments.latency) as web:
            print(f"The web \"{kind}\": {len(web.triples):,} triples\n")
            referee = Referee(web.triples)
            table = []
            for name in ["Q3"] if kind == "advisors" else arguments.queries:
                variables, patterns, published = QUERIES[name]
                patterns = f"{web.root} rdfs:member ?university . {patterns}"
                truth = referee.answer(variables, patterns)
                for mode in arguments.modes:
                    web.requests.clear()
                    run = harness.query(f"{web.prefixes}SELECT DISTINCT {variables} {{ {patterns} }}", "--per-host=64",
                                        f"--mode={mode}", "--random-seed=1", "--quiet", *arguments.options)
                    if mode == "exact" and sorted(run.rows) != sorted(truth.rows):
                        sys.exit(f"{name}: the exact answer is wrong")
                    requests, right = len(web.requests), len(truth.rows.intersection(run.rows))
                    shares = (requests / truth.per_binding, requests / truth.cached,
                              right / len(truth.rows) if truth.rows else 1, run.stats["estimated_recall"])
                    table.append([name, mode, f"{requests:,}", *(f"{1 - share:.1%}" for share in shares),
                                  f"{right:,}", len(run.rows) - right, f"{run.seconds:.1f}", published])
            harness.print_table(["Query", "Mode", "Requests", "α per binding", "α cached", "β", "Claimed β",
                                 "Right rows", "Wrong rows", "Seconds", "The paper's α, β"], table)


if __name__ == "__main__":
    main()
