"""The limits of a query that bound how deep evaluation's calls go."""

import os
import unittest

from trial import LimitTest, either_side_of, numbered


@unittest.skipIf(os.environ.get("WEND_SANITIZE") == "thread", "TSan cannot record call stacks this deep")
class Chains(LimitTest):
    @either_side_of(1000)
    def test_a_thousand_operators_may_each_take_the_result_of_the_last(self, length, within):
        for chain in [numbered(length, "OPTIONAL { ?v$ <urn:p> ?v^ }"), numbered(length, "MINUS { ?v0 <urn:q> ?v^ }"),
                      numbered(length, "BIND(?v$ AS ?v^)"), "FILTER(1%s)" % (" + 1" * length)]:
            self.assert_asked("ASK { <urn:a> <urn:p> ?v0 %s }" % chain, within, "1000 operators")

    @either_side_of(20_000)
    def test_it_may_have_20000_conditions_and_keys(self, count, within):
        for rest in [numbered(count, "FILTER(?o != $)") + "}", "FILTER(%s) }" % numbered(count, "?o != $", " && "),
                     "} ORDER BY " + "STR(?o) " * count, "} GROUP BY ?o HAVING " + numbered(count - 1, "(?o != $)")]:
            self.assert_asked("ASK { <urn:a> <urn:p> ?o " + rest, within, "20000 conditions")
