"""--offline answers from the cache alone."""

import json

from support import ALL_NAMES, LOOPBACK_ONLY, NAMES, WEND, DaemonTest, names_in, run


def turtle(text, **headers):
    return 200, headers, f"@prefix : <urn:test:> . {text}"


class Offline(DaemonTest):
    def query(self, text, *options):
        """The finished process, with its figures as `stats`."""
        stats = self.folder / "stats.json"
        ended = run(WEND, "query", "-e", self.web.query(text), "--format", "json", "--stats", stats, *LOOPBACK_ONLY,
                    "--cache", self.folder / "cache", *options)
        ended.stats = json.loads(stats.read_text())
        return ended

    def offline(self, text, *options):
        self.web.requests.clear()
        ended = self.query(text, "--offline", *options)
        self.assertEqual((self.web.requests, ended.stats["requests"]), ([], 0))
        return ended

    def test_it_uses_what_is_stale_and_what_had_no_lifetime(self):
        self.web.pages.update({"/start": turtle("<> :lists </alder>, </birch>, </cedar>, </gone> ."),
                               "/alder": turtle('<> :name "alder" .', ETag='"1"'),
                               "/birch": (303, {"Location": "/birch.ttl"}, ""),
                               "/birch.ttl": turtle('</birch> :name "birch" .')})
        self.query(NAMES)
        ended = self.offline(NAMES)
        self.assertEqual((names_in(ended.stdout), ended.stats["complete"]), (ALL_NAMES, True))

    def test_those_copies_never_stand_in_for_a_request_online(self):
        self.web.pages["/alder"] = turtle('<> :name "alder" .')
        self.query(NAMES)
        self.web.pages["/alder"] = turtle('<> :name "aspen" .')
        self.assertIn("aspen", names_in(self.query(NAMES).stdout))
        self.web.pages["/alder"] = (500, {}, "")
        self.assertEqual(names_in(self.query(NAMES, "--retries", "0").stdout), ["birch", "cedar"])
        self.assertEqual(names_in(self.offline(NAMES).stdout), ["aspen", "birch", "cedar"])

    def test_it_names_what_it_lacked(self):
        self.web.pages["/birch"] = turtle('<> :name "birch" .', **{"Cache-Control": "no-store"})
        self.query(NAMES)
        ended = self.offline(NAMES)
        self.assertEqual((names_in(ended.stdout), ended.stats["complete"]), (["alder", "cedar"], False))
        self.assertIn(f"{self.web.origin}/birch: offline, and not in the cache", ended.stderr)

    def test_it_has_the_answers_of_endpoints(self):
        rows = {"head": {"vars": ["name"]}, "results": {"bindings": [{"name": {"type": "literal", "value": "elm"}}]}}
        self.web.pages["/sparql"] = (200, {"Content-Type": "application/sparql-results+json",
                                           "Cache-Control": "max-age=600"}, json.dumps(rows))
        service = "SELECT ?name { SERVICE </sparql> { </it> :name ?name } }"
        for _ in range(2):
            self.web.requests.clear()
            self.query(service)
            self.assertIn("/sparql", self.web.requests)
        self.assertEqual(names_in(self.offline(service).stdout), ["elm"])
        other = self.offline(service.replace(":name", ":title"))
        self.assertEqual(other.returncode, 1)
        self.assertIn("not in the cache", other.stderr)

    def test_what_was_fetched_with_credentials_is_not_kept(self):
        self.query(NAMES, "--header", f"{self.web.origin}=Authorization: Bearer secret")
        self.assertEqual(self.offline(NAMES).returncode, 1)

    def test_it_needs_a_cache_of_its_own(self):
        for options in ([], ["--cache", self.folder, "--connect", self.web.origin.removeprefix("http://")]):
            ended = run(WEND, "query", "-e", "ASK {}", "--offline", *options)
            self.assertEqual(ended.returncode, 2)
            self.assertIn("--cache DIR", ended.stderr)
