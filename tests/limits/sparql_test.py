"""The size of a query, and of the values that it computes."""

from trial import MIB, LimitTest, either_side_of, numbered


class QueryText(LimitTest):
    @either_side_of(16 * MIB)
    def test_it_may_have_16_mib(self, size, within):
        self.assert_asked("ASK {} #".ljust(size, "."), within, f"{16 * MIB} bytes")

    @either_side_of(2_000_000)
    def test_it_may_have_two_million_tokens(self, tokens, within):
        self.assert_asked("ASK { ?s ?p ?o %s }" % (";" * (tokens - 6)), within, "2000000 tokens")

    @either_side_of(255)
    def test_its_iris_may_have_256_mib_when_spelled_out(self, uses, within):
        query = "PREFIX : <%s> ASK { VALUES ?iri { %s } }" % ("urn:".ljust(MIB, "x"), ": " * uses)
        self.assert_asked(query, within, f"{256 * MIB} bytes of IRIs", memory=2048 * MIB)

    @either_side_of(256)
    def test_brackets_nest_256_deep(self, depth, within):
        for query in ["ASK " + "{ ?s ?p ?o " * depth + "}" * depth,
                      "ASK " + numbered(depth - 1, "{ ?v$ <urn:p> ?v^ FILTER EXISTS") + "{}" + "}" * (depth - 1),
                      "ASK { FILTER " + "(" * (depth - 1) + "true" + ")" * (depth - 1) + "}",
                      "ASK { ?s <urn:p> " + "[ <urn:p> " * (depth - 1) + "?o" + "]" * (depth - 1) + "}"]:
            self.assert_asked(query, within, "256 levels")

    @either_side_of(2000)
    def test_it_may_have_2000_patterns_or_steps(self, count, within):
        for patterns in [numbered(count, "?s ?p ?o$ ."), numbered(count, "?v$ <urn:p> ?v^ ."),
                         "<urn:a> %s ?o" % numbered(count, "<urn:p>", "/")]:
            self.assert_asked("ASK { %s }" % patterns, within, "2000 triple patterns")

    @either_side_of(5000)
    def test_it_may_have_5000_groups_or_values_blocks(self, count, within):
        for groups in [numbered(count - 1, "{}", " UNION "), numbered(count - 1, "VALUES ?n { 1 }")]:
            self.assert_asked("ASK { %s }" % groups, within, "5000 groups")

    @either_side_of(10_000)
    def test_it_may_have_10000_variables(self, count, within):
        query = "ASK { VALUES (%s) { (%s) } }" % (numbered(count, "?v$"), "1 " * count)
        self.assert_asked(query, within, "10000 variables")


class Values(LimitTest):
    def evaluate(self, expression, pattern=""):
        return self.query("PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> SELECT (%s AS ?value) { %s }"
                          % (expression, pattern))

    def assert_length(self, answer, length, within, limit):
        self.assertEqual(answer.rows, [str(length) if within else ""])
        self.assert_verdict(answer, within, f"limit of {limit}")

    @either_side_of(10_000)
    def test_a_number_may_have_10000_digits_on_each_side_of_its_point(self, digits, within):
        for number in ["9" * digits + ".5", "0." + "9" * digits]:
            answer = self.evaluate(f"{number} * 1 > 0")
            self.assertEqual(answer.rows, ["true" if within else ""])
            self.assert_verdict(answer, within, "limit of 10000")
        self.assertEqual(self.evaluate(f"1{'0' * (digits - 2)} * 10 > 0").rows, ["true" if within else ""])

    @either_side_of(99_999_999_999)
    def test_a_year_may_have_eleven_digits(self, size, within):
        for year in (size, -size):
            answer = self.evaluate(f"YEAR(xsd:dateTime('{year}-06-01T00:00:00'))")
            self.assertEqual(answer.rows, [str(year) if within else ""])
            self.assert_verdict(answer, within, "limit of the year")

    @either_side_of(64 * MIB)
    def test_a_function_may_make_a_string_of_64_mib(self, size, within):
        given = "BIND('%s' AS ?mebibyte) BIND('%s' AS ?rest)" % ("x" * MIB, "x" * (size - 64 * MIB))
        spaces = "CONCAT(%s ?mebibyte, ?rest)" % ("?spaces, " * 21)
        for string, pattern in [("CONCAT(%s ?rest)" % ("?mebibyte, " * 64), ""),
                                ("REPLACE(CONCAT('%s', ?rest), 'y', ?mebibyte)" % ("y" * 64), ""),
                                (f"ENCODE_FOR_URI({spaces})", "BIND('%s' AS ?spaces)" % (" " * MIB)),
                                ("GROUP_CONCAT(IF(?n < 64, ?mebibyte, ?rest); SEPARATOR='')",
                                 "VALUES ?n { %s }" % numbered(65, "$"))]:
            with self.subTest(string[:14]):
                self.assert_length(self.evaluate(f"STRLEN({string})", given + pattern), size, within, "64 MiB")

    @either_side_of(256)
    def test_an_expression_may_hold_256_mib_of_strings_that_it_made(self, mebibytes, within):
        # Each level holds a string of its own while the next is evaluated, and gives an empty one.
        sizes = [32] * 7 + [mebibytes - 224]
        levels = "".join("STRBEFORE(CONCAT(%s), " % numbered(size, "?mebibyte", ", ") for size in sizes)
        answer = self.evaluate(f"STRLEN({levels}''{')' * len(sizes)})", "BIND('%s' AS ?mebibyte)" % ("x" * MIB))
        self.assert_length(answer, 0, within, "256 MiB")


class RegularExpressions(LimitTest):
    def matches(self, text, pattern):
        return self.query(f"SELECT ?text {{ BIND('{text}' AS ?text) FILTER REGEX(?text, '{pattern}') }}")

    @either_side_of(2000, step=1000)
    def test_one_may_compile_to_32_mib(self, thousands, within):
        answer = self.matches("b", "b|" + "a{1000}" * thousands)
        self.assertEqual(answer.rows, ["b"] if within else [])
        self.assertEqual("limit of 32 MiB" in answer.errors, not within, answer.errors)

    @either_side_of(256)
    def test_its_classes_nest_256_deep(self, depth, within):
        answer = self.matches("b", "b|" + "[a-" * (depth - 1) + "[a" + "]" * depth)
        self.assertEqual(answer.rows, ["b"] if within else [], answer.errors)
        self.assertEqual("limit of 256" in answer.errors, not within, answer.errors)

    @either_side_of(16, step=4)
    def test_a_search_may_backtrack_a_million_steps(self, length, within):
        # Each further "a" doubles the ways to fail before the second branch is tried.
        answer = self.matches("a" * length + "c", r"^(a+)+\\1b|c")
        self.assertEqual(len(answer.rows), within)
        self.assert_verdict(answer, within, "limit of 1000000 steps")


class CallsThatCanNeverSucceed(LimitTest):
    @either_side_of(10)
    def test_ten_are_named(self, count, _):
        answer = self.query("SELECT %s {}" % numbered(count, "(:unknown$(1) AS ?v$)"))
        self.assertEqual((answer.status, answer.errors.count("is unknown")), (0, 10))

    @either_side_of(20)
    def test_twenty_regular_expressions_are_checked(self, place, within):
        answer = self.query("SELECT (CONCAT(%s REPLACE('', '(', '')) AS ?v) {}"
                            % numbered(place - 1, "REPLACE('', 'a$', ''),"))
        self.assertEqual("is not valid" in answer.errors, within)
