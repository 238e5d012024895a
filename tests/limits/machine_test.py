"""A machine that gives less than a query's budget allows."""

import os
import unittest

from support import numbers
from trial import LimitTest


@unittest.skipIf(os.environ.get("WEND_SANITIZE"), "a sanitizer runs without the cap on memory")
class Memory(LimitTest):
    def test_running_out_of_it_fails_the_query_and_says_so(self):
        answer = self.query(numbers(9) + " ORDER BY ?d0", "--max-memory", "4GiB", "--reach", "none")
        self.assertEqual((answer.status, answer.errors), (1, "wend: the machine has run out of memory\n"))
