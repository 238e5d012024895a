"""Requests, responses, failing hosts, robots.txt and the caches."""

import contextlib
import socket
import sqlite3

from support import NAMES, Line, Web, eventually, settled
from trial import KIB, LimitTest, MuteHost, Stopwatch, either_side_of, numbered, wend

ALDER = '<> <urn:test:name> "alder" .'
HTML = {"Content-Type": "text/html"}


def names_of(*iris):
    return "SELECT ?name { VALUES ?it { %s } ?it :name ?name }" % " ".join(f"<{iri}>" for iri in iris)


def urls(origin, count):
    return [f"{origin}/{i}" for i in range(count)]


class Replies(dict):
    """The pages of a `Web` that gives these replies in turn, whatever the path, and the last one for ever."""

    def __init__(self, *replies):
        self.replies = list(replies)

    def get(self, *_):
        return self.replies.pop(0) if len(self.replies) > 1 else self.replies[0]


class Requests(LimitTest):
    def assert_in_flight(self, limit, hosts, *options):
        """Each host has more URLs than the limit, and answers none."""
        hosts = [self.own(MuteHost()) for _ in range(hosts)]
        wanted = [url for host in hosts for url in urls(f"http://{host.address}", limit + 1)]
        self.start_query(names_of(*wanted), "--document-timeout", 600, "--connect-timeout", 600, *options)

        def connections():
            return sum(host.connections() for host in hosts)
        eventually(lambda: connections() >= limit)
        self.assertEqual(settled(connections), limit)

    def test_a_host_gets_eight_at_once(self):
        self.assert_in_flight(8, 1)

    def test_a_process_sends_512_at_once(self):
        self.assert_in_flight(512, 2, "--per-host", 300)

    def test_a_query_sends_4096_at_once(self):
        """Those for which the process has no connection wait in its dereferencer."""
        self.serve("--per-host", "3000")
        wanted = [url for _ in range(2) for url in urls(f"http://{self.own(MuteHost()).address}", 3000)]
        line = self.connect()
        line.send("submit", id=1, query=self.web.query(names_of(*wanted)), options={"per_host": 3000})
        while (in_flight := line.receive("progress")["stats"]["in_flight"]) < 4096:
            pass
        self.assertEqual(in_flight, 4096)

    def test_a_host_gets_no_more_a_second_than_its_rate(self):
        answer = self.query(NAMES, "--host-rate", 4)
        self.assertEqual(len(answer.rows), 3)
        self.assertGreaterEqual(answer.stats["seconds"], 1)

    def test_each_time_out_ends_its_own_kind_of_wait(self):
        host = self.own(MuteHost()).address
        for option, query in [("--connect-timeout", names_of(f"https://{host}/")),
                              ("--document-timeout", names_of(f"http://{host}/")),
                              ("--endpoint-timeout", "ASK { SERVICE <http://%s/> { ?s ?p ?o } }" % host)]:
            with self.subTest(option):
                for_ever = ["--connect-timeout=1h", "--document-timeout=1h", "--endpoint-timeout=1h"]
                others = [each for each in for_ever if not each.startswith(option)]
                answer = self.query(query, "--retries", 0, option, 0.5, *others)
                self.assertRegex(answer.errors, f"{host}.*time")
                self.assertGreaterEqual(answer.stats["seconds"], 0.49)

    def test_a_stalled_document_costs_only_itself(self):
        answer = self.query(names_of("/alder", "/held"), "--document-timeout", 3)
        self.assert_verdict(answer, False, "/held")
        self.assertEqual((answer.status, answer.rows), (0, ["alder"]))

    @either_side_of(2)
    def test_a_url_is_retried_twice(self, failures, within):
        self.web.pages = Replies(*[(503, {}, "")] * failures, ALDER)
        answer = self.query(names_of("/alder"))
        self.assert_verdict(answer, within, "503")
        self.assertEqual(len(self.web.requests), 3)
        self.assertGreaterEqual(answer.stats["seconds"], 0.1 + 0.2)

    @either_side_of(10)
    def test_ten_retries_may_be_asked_for(self, retries, within):
        self.assertEqual(wend("query", "-e", "ASK {}", "--retries", retries).returncode, 0 if within else 2)
        settings = self.write("wend.toml", f"[web]\nretries = {retries}")
        self.assertEqual(wend("serve", "--check", "--config", settings).returncode, 0 if within else 2)


class Responses(LimitTest):
    def size_of_header(self, path):
        line = self.own(Line(self.web.origin.removeprefix("http://")))
        line.socket.sendall(f"GET {path} HTTP/1.1\r\nConnection: close\r\n\r\n".encode())
        return line.reader.read().index(b"\r\n\r\n") + 4

    @either_side_of(256 * KIB)
    def test_headers_may_have_256_kib(self, size, within):
        headers = {f"Filler-{i}": "x" * 1000 for i in range(250)}
        self.web.pages["/alder"] = (200, headers, ALDER)
        headers["Filler-0"] += "x" * (size - self.size_of_header("/alder"))
        self.assert_verdict(self.query(names_of("/alder")), within, f"{256 * KIB} bytes")

    @either_side_of(64 * KIB)
    def test_64_kib_of_an_error_page_are_read(self, size, within):
        self.web.pages["/gone"] = (404, {"Content-Length": size + 1}, "x" * size)  # Its last byte never comes.
        answer = self.query(names_of("/alder", "/gone"), "--timeout", 1 if within else 3600)
        self.assertEqual((answer.status, answer.complete), (3, False) if within else (0, True))

    @either_side_of(20)
    def test_twenty_redirects_or_alternates_lead_to_a_document(self, hops, within):
        for hop in [lambda to: (303, {"Location": to}, ""),
                    lambda to: (200, HTML, f"<link rel=alternate type=text/turtle href={to}>")]:
            self.web.pages.update({f"/{i}": hop(f"/{i + 1}") for i in range(hops)})
            self.web.pages[f"/{hops}"] = '</0> :name "far" .'
            answer = self.query(names_of("/alder", "/0"))
            self.assert_verdict(answer, within, "more than 20 redirects")
            self.assertEqual(answer.rows, ["alder", "far"] if within else ["alder"])

    @either_side_of(8)
    def test_eight_descriptions_of_a_page_are_followed(self, count, within):
        self.web.pages["/page"] = (200, HTML, numbered(count, "<link rel=describedby href=$>"))
        self.web.pages.update({f"/{i}": f'</page> :name "{i}" .' for i in range(count)})
        answer = self.query(names_of("/page"))
        self.assert_verdict(answer, within, "limit of 8")
        self.assertEqual(len(answer.rows), 8)


class FailingHosts(LimitTest):
    def host(self, *replies):
        web = self.own(Web())
        web.pages = Replies(*replies)
        return web

    def ask_in_turn(self, wanted, *options):
        """The origins that were rested, with the number of URLs that each failed at once."""
        self.serve("--per-host", "1", settings="[web]\nretries = 0\n" + "\n".join(options))
        line = self.connect()
        line.send("submit", id=1, query=self.web.query(names_of(*wanted)))
        rested = []
        while (message := line.receive("warning", "finished"))["type"] == "warning":
            if "keeps failing" in message["message"]:
                rested.append(message["url"].rpartition("/")[0])
        return rested

    @either_side_of(60)
    def test_a_retry_after_of_a_minute_is_waited_for(self, seconds, within):
        busy = self.host((503, {"Retry-After": seconds}, ""))
        query = names_of("/alder", *urls(busy.origin, 2))
        answer = self.query(query, "--per-host", 1, "--timeout", 1 if within else 50)
        self.assertEqual(answer.status, 3 if within else 0)
        self.assertEqual("asked for a pause" in answer.errors, not within)
        self.assertLessEqual(len(busy.requests), 1)

    def test_a_429_pauses_a_second_whatever_it_says(self):
        self.web.pages = Replies((429, {"Retry-After": 0}, ""), ALDER)
        answer = self.query(names_of("/alder"))
        self.assertEqual(answer.rows, ["alder"])
        self.assertGreaterEqual(answer.stats["seconds"], 1)

    def test_a_streak_of_failures_brings_three_rests_that_are_waited_for_and_then_one_that_is_not(self):
        closed = self.own(socket.socket())
        closed.bind(("127.0.0.1", 0))
        streaks = {"http://127.0.0.1:%d" % closed.getsockname()[1]: 10,
                   self.host((503, {}, "")).origin: 50,
                   self.host((500, {}, "")).origin: 50,
                   self.host(ALDER, (500, {}, "")).origin: 1 + 500}
        stopwatch = Stopwatch()
        # A request probes the host after each of the three rests, and so only the last URL is not asked.
        rested = self.ask_in_turn([url for origin, streak in streaks.items() for url in urls(origin, streak + 3 + 1)])
        self.assertCountEqual(rested, streaks)
        self.assertGreaterEqual(stopwatch.seconds, 1 + 2 + 4)

    def test_no_rest_is_waited_for_after_twenty_pauses(self):
        origin = self.host((503, {"Retry-After": 0}, "")).origin
        self.assertEqual(self.ask_in_turn(urls(origin, 21)), [origin])

    def test_no_rest_is_waited_for_after_ten_time_outs(self):
        origin = f"http://{self.own(MuteHost()).address}"
        self.assertEqual(self.ask_in_turn(urls(origin, 11), "document_timeout = 0.05"), [origin])


class Robots(LimitTest):
    FORBIDS_BIRCH = "User-agent: *\nDisallow: /birch\n"

    def assert_obeyed(self, obeyed):
        self.assertEqual(self.query(NAMES).rows, ["alder", "cedar"] if obeyed else ["alder", "birch", "cedar"])

    @either_side_of(512 * KIB, step=2)
    def test_the_lines_within_512_kib_count(self, size, within):
        self.web.pages["/robots.txt"] = (200, {}, self.FORBIDS_BIRCH.rjust(size, "\n"))
        self.assert_obeyed(within)

    @either_side_of(5)
    def test_five_redirects_are_followed(self, hops, within):
        places = ["/robots.txt", *urls("", hops)]
        self.web.pages.update({one: (301, {"Location": to}, "") for one, to in zip(places, places[1:])})
        self.web.pages[places[-1]] = (200, {}, self.FORBIDS_BIRCH)
        self.assert_obeyed(within)

    def test_one_that_could_not_be_read_is_tried_again_after_ten_seconds(self):
        self.web.pages["/robots.txt"] = (503, {}, "")
        self.serve(settings="[web]\nretries = 0")
        line = self.connect()
        stopwatch = Stopwatch()
        self.assertEqual(line.ask(self.web.query(NAMES))[0], [])
        del self.web.pages["/robots.txt"]
        eventually(lambda: line.ask(self.web.query(NAMES))[0])
        self.assertGreaterEqual(stopwatch.seconds, 10)

    @either_side_of(60, step=10)
    def test_32_mib_of_rules_are_kept(self, sites, within):
        rules = "User-agent: *\n" + numbered(50, "Disallow: /$" + "x" * 10 * KIB, "\n")
        self.serve()
        line = self.connect()
        for site in [*range(sites), 0]:
            self.web.pages[f"/{site}/robots.txt"] = (200, {}, rules)
            self.web.pages[f"/{site}/start"] = "<> :lists <alder> ."
            line.ask(self.web.query(NAMES.replace("/start", f"http://site{site}.test/start")),
                     mirrors=[{"from": f"http://site{site}.test/", "to": f"{self.web.origin}/{site}/"}])
        self.assertEqual(self.web.requests.count("/0/robots.txt"), 1 if within else 2)


class Caches(LimitTest):
    def assert_first_is_kept(self, kept, sizes):
        """Reads documents of these sizes through a cache of a megabyte, and then the first again."""
        self.web.pages.update({f"/{i}": ALDER.ljust(size) for i, size in enumerate(sizes)})
        self.serve("--memory-cache-size", "1MB")
        for cache in [["--connect", self.daemon.address], ["--cache", self.folder, "--cache-size", "1MB"]]:
            self.web.requests.clear()
            for paths in [["/0"], urls("", len(sizes))[1:], ["/0"]]:
                self.assertEqual(len(self.query(names_of(*paths), *cache).rows), len(paths))
            self.assertEqual(self.web.requests.count("/0"), 1 if kept else 2, cache)
        self.assertLessEqual((self.folder / "http-cache.sqlite").stat().st_size, 1_000_000)

    @either_side_of(8, step=2)
    def test_a_full_one_forgets_what_was_used_least_recently(self, documents, within):
        self.assert_first_is_kept(within, [100_000] * documents)

    @either_side_of(245_000, step=5000)
    def test_a_response_may_take_a_quarter(self, size, within):
        self.assert_first_is_kept(within, [size, 100])

    def test_another_process_s_lock_is_waited_for_a_second(self):
        self.assert_verdict(self.query(names_of("/alder"), "--cache", self.folder), True, "")
        with contextlib.closing(sqlite3.connect(self.folder / "http-cache.sqlite")) as other:
            other.execute("BEGIN EXCLUSIVE")
            stopwatch = Stopwatch()
            answer = self.query(NAMES, "--cache", self.folder)
        self.assertEqual((len(answer.rows), answer.errors.count("cannot be used for now")), (3, 1))
        self.assertGreaterEqual(stopwatch.seconds, 1)
