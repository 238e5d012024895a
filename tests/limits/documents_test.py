"""What one document may hold. Each is fetched beside a sound one, which a fault must not cost."""

import gzip
import json
import lzma
import subprocess

from trial import MIB, LimitTest, either_side_of, numbered

ALL_NAMES = "SELECT ?name { ?it :name ?name }"
NAMED = '<urn:it> <urn:test:name> "it" .'


def turtle(text):
    return 200, {}, text


def json_ld(members):
    """Its name comes last, as in `rdf_xml`, and so shows whether all was read."""
    return 200, {"Content-Type": "application/ld+json"}, '{"@id": "urn:it", %s, "urn:test:name": "it"}' % members


def context(value):
    return 200, {"Content-Type": "application/ld+json"}, json.dumps({"@context": value})


def rdf_xml(properties="", entities=""):
    return 200, {"Content-Type": "application/rdf+xml"}, (
        f"<!DOCTYPE rdf:RDF [{entities}]>"
        "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='urn:test:'>"
        f"<Thing rdf:about='urn:it'>{properties}<name>it</name></Thing></rdf:RDF>")


def html(body):
    return 200, {"Content-Type": "text/html"}, body


class DocumentTest(LimitTest):
    def read(self, page):
        self.web.pages["/tried"] = page
        answer = self.query(ALL_NAMES, "--reach", "none", *self.seeds("/alder", "/tried"))
        self.assertEqual(answer.status, 0, answer.errors)
        self.assertIn("alder", answer.rows)
        return answer

    def seeds(self, *paths):
        return [f"--seed={self.web.origin}{path}" for path in paths]

    def assert_read(self, page, within, limit, goes_on=False):
        """`goes_on` says whether what follows the excess is still read."""
        answer = self.read(page)
        self.assert_verdict(answer, within, f"limit of {limit}")
        self.assertEqual("it" in answer.rows, within or goes_on)


class Nesting(DocumentTest):
    @either_side_of(512)
    def test_brackets_of_turtle_nest_512_deep(self, depth, within):
        for opening, closing in [("[ <urn:has> ", "]"), ("( ", ")")]:
            page = turtle(f"<urn:it> <urn:has> {opening * depth} 1 {closing * depth} .\n{NAMED}")
            self.assert_read(page, within, 512, goes_on=True)

    @either_side_of(512)
    def test_json_nests_512_deep(self, depth, within):
        self.assert_read(json_ld('"urn:has": {' * (depth - 1) + "}" * (depth - 1)), within, 512, goes_on=True)

    @either_side_of(512)
    def test_rdf_xml_nests_512_deep(self, depth, within):
        self.assert_read(rdf_xml("<has rdf:parseType='Resource'>" * (depth - 2) + "</has>" * (depth - 2)), within, 512)

    @either_side_of(512)
    def test_rdfa_nests_512_deep_and_scripts_any_depth(self, depth, within):
        script = '<script type="application/ld+json">{"@id": "urn:it", "urn:test:name": "script"}</script>'
        page = html("<div>" * (depth - 1) + "<i about='urn:it' property='urn:test:name'>it</i>" + script)
        self.assert_read(page, within, 512)
        self.assertIn("script", self.read(page).rows)

    @either_side_of(512)
    def test_a_local_file_past_a_limit_fails_the_query(self, depth, within):
        data = self.write("deep.ttl", f"<urn:it> <urn:has> {'(' * depth}{')' * depth} .\n{NAMED}")
        answer = self.query(ALL_NAMES, "--data", data)
        self.assert_verdict(answer, within, "limit of 512")
        self.assertEqual(answer.status, 0 if within else 1)


class Sizes(DocumentTest):
    @either_side_of(8_000_000)
    def test_a_statement_of_turtle_may_have_eight_million_tokens(self, tokens, within):
        page = turtle(f"<urn:it> <urn:has> 1 {';' * (tokens - 4)} .\n{NAMED}")
        self.assert_read(page, within, "8000000 tokens", goes_on=True)

    @either_side_of(4_000_000)
    def test_json_may_have_four_million_values(self, values, within):
        self.assert_read(json_ld('"urn:has": [null%s]' % (",null" * (values - 5))), within, 4000000)

    @either_side_of(354, step=4)
    def test_prefixes_may_expand_to_256_mib_and_a_hundred_times_the_document(self, uses, within):
        page = turtle("@prefix long: <%s> .\n%s%s" % ("urn:".ljust(MIB, "x"), "long: <urn:has> 1 .\n" * uses, NAMED))
        self.assert_read(page, within, "256 MiB plus 100 times")

    @either_side_of(4096)
    def test_xml_may_declare_4096_entities(self, count, within):
        self.assert_read(rdf_xml(entities=numbered(count, "<!ENTITY e$ 'x'>")), within, 4096)

    @either_side_of(126, step=2)
    def test_entities_may_expand_to_8_mib(self, uses, within):
        self.assert_read(rdf_xml(f"<has>{'&e;' * uses}</has>", f"<!ENTITY e '{'x' * 65536}'>"), within, "10 times")

    @either_side_of(8, step=2)
    def test_entities_may_make_a_large_document_ten_times_as_long(self, uses, within):
        self.assert_read(rdf_xml(f"<has>{'&e;' * uses}</has>", f"<!ENTITY e '{'x' * 2 * MIB}'>"), within, "10 times")


class Errors(DocumentTest):
    @either_side_of(5)
    def test_five_are_listed(self, count, _):
        answer = self.read(turtle("<urn:it> <urn:has> ! .\n" * count + NAMED))
        self.assertEqual((answer.errors.count("/tried: "), answer.rows), (5, ["alder", "it"]))

    @either_side_of(1000)
    def test_xml_and_json_are_read_past_a_thousand(self, count, within):
        for page in [rdf_xml("<has>&</has>" * count), json_ld(numbered(count, '"urn:has": x', ", "))]:
            answer = self.read(page)
            self.assertEqual(("it" in answer.rows, "limit of 1000" in answer.errors), (within, not within))


class Contexts(DocumentTest):
    @either_side_of(16)
    def test_sixteen_may_each_name_the_next(self, length, within):
        self.web.pages.update({f"/context{i}": context(f"/context{i - 1}" if i else {}) for i in range(length)})
        self.assert_read(json_ld(f'"@context": "/context{length - 1}"'), within, 16, goes_on=True)

    @either_side_of(64)
    def test_a_document_may_name_64(self, count, within):
        self.web.pages.update({f"/context{i}": context({}) for i in range(count)})
        self.assert_read(json_ld('"@context": [%s]' % numbered(count, '"/context$"', ",")), within, 64, goes_on=True)

    @either_side_of(10_000)
    def test_a_query_may_need_10000(self, count, within):
        names = [f"/context{i}" for i in range(count)]
        self.web.pages.update(dict.fromkeys(names, context({})))
        documents = {f"/{i}": json_ld(f'"@context": {json.dumps(names[i:i + 50])}') for i in range(0, count, 50)}
        self.web.pages.update(documents)
        self.assert_verdict(self.query(ALL_NAMES, *self.seeds(*documents)), within, "more than 10000 contexts")
        self.assertEqual(len(self.web.requests), len(documents) + 10_000)

    @either_side_of(2048)
    def test_2048_may_apply_to_one_value(self, count, within):
        scoped = {"@context": {"T": {"@id": "urn:T", "@context": {}}}, "@type": ["T"] * (count - 1)}
        self.assert_read(json_ld(json.dumps(scoped)[1:-1]), within, 2048, goes_on=True)

    @either_side_of(512)
    def test_512_terms_may_each_depend_on_the_next(self, length, within):
        terms = numbered(length - 1, '"t$": "t^",') + f'"t{length - 1}": "urn:has"'
        self.assert_read(json_ld('"@context": {%s}, "t0": 1' % terms), within, 512, goes_on=True)


class Compression(DocumentTest):
    def assert_unpacked(self, content, within, limit):
        self.assert_read((200, {"Content-Type": "application/octet-stream"}, content), within, limit)

    @either_side_of(2)
    def test_two_layers_are_undone(self, layers, within):
        content = NAMED.encode()
        for _ in range(layers):
            content = gzip.compress(content)
        self.assert_unpacked(content, within, 2)

    @either_side_of(96, step=32)
    def test_xz_may_need_128_mib_with_its_dictionary(self, mebibytes, within):
        filters = [{"id": lzma.FILTER_LZMA2, "preset": 0, "dict_size": mebibytes * MIB}]
        self.assert_unpacked(lzma.compress(NAMED.encode(), filters=filters), within, "128 MiB")

    @either_side_of(27)
    def test_zstandard_may_have_a_window_of_128_mib(self, bits, within):
        packed = subprocess.run(["zstd", f"--long={bits}"], input=NAMED.encode(), capture_output=True, check=True)
        self.assert_unpacked(packed.stdout, within, "128 MiB")
