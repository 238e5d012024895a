"""What an operator controls: running queries, named clients, reloading, strict answers, and the open metrics."""

import collections
import http.client
import json
import signal
import socket
import statistics
import threading
import time

from support import (ALL_NAMES, BROKEN, FREE_PORTS, HELD, LOOPBACK_ONLY, NAMES, WEND, Daemon, DaemonTest, Line, Page,
                     Web, eventually, names_in, run, sparql_path)

CLIENTS = """
[[clients]]
name = "ada"
token = "ada-token"
[[clients]]
name = "bob"
token_file = "bob.token"
max_queries = 1
budgets = { max_documents = 2 }
[[clients]]
name = "root"
token = "root-token"
admin = true
"""


def bearer(name):
    return {"Authorization": f"Bearer {name}-token"}


class ControlTest(DaemonTest):
    def setUp(self):
        super().setUp()
        self.write("bob.token", "bob-token\n")

    def connect_as(self, name):
        line = self.own(Line(self.daemon.address))
        self.assertEqual(line.greet(token=f"{name}-token")["type"], "welcome")
        return line

    def hold(self, line, **options):
        """Starts a query that gives one row and waits. Gives its id in the daemon."""
        line.send("submit", id=1, query=self.web.query(HELD), options=options)
        query_id = line.receive("started")["query_id"]
        line.receive("rows")
        return query_id

    def listed(self, name=None):
        return json.loads(self.daemon.fetch("/queries", headers=bearer(name) if name else {}).text)["queries"]

    def command(self, name, *arguments):
        return run(WEND, *arguments, "--connect", self.daemon.address, "--token-file",
                   self.write("given.token", f"{name}-token"))


class RunningQueries(ControlTest):
    def test_all_three_ways_list_the_same(self):
        self.serve(settings=CLIENTS)
        line = self.connect_as("ada")
        query_id = self.hold(line, label="night\u00e9")
        eventually(lambda: self.listed("ada")[0]["stats"]["documents"] == 2)
        line.send("list_queries")
        by_command = json.loads(self.command("ada", "queries", "--format", "json").stdout)
        single = json.loads(self.daemon.fetch(f"/queries/{query_id}", headers=bearer("ada")).text)
        for query, in line.receive("queries")["queries"], self.listed("ada"), by_command["queries"], [single]:
            self.assertEqual([query[key] for key in ("query_id", "client", "label", "text", "protocol")],
                             [query_id, "ada", "night\u00e9", self.web.query(HELD), "messages"])
            self.assertEqual(query["stats"]["rows"], 1)
            self.assertGreater(query["age"], 0)
        self.assertRegex(self.command("ada", "queries").stdout,
                         rf"{query_id} +ada +night\u00e9 +\d+ s +1 .* SELECT \?name")
        self.web.release.set()
        line.answer()
        self.assertEqual(self.listed("ada"), [])

    def test_all_three_ways_cancel_and_the_client_hears_by_whom(self):
        self.serve(settings=CLIENTS)
        line, operator = self.connect_as("ada"), self.connect_as("root")

        def by_message(query_id):
            operator.send("cancel_query", query_id=query_id)
            return operator.receive("cancel_result")["found"]

        def by_http(query_id):
            return self.daemon.fetch(f"/queries/{query_id}", "DELETE", None, bearer("root")).status == 204

        for cancel in by_message, by_http, lambda query_id: self.command("root", "cancel", query_id).returncode == 0:
            query_id = self.hold(line)
            self.assertTrue(cancel(query_id))
            finished = line.receive("finished")
            self.assertEqual((finished["ending"], finished["complete"]), ("cancelled", False))
            self.assertIn("by an administrator", finished["message"])
            self.assertFalse(cancel(query_id))
        self.assertEqual(self.daemon.await_log("query_cancelled")["client_name"], "root")

    def test_a_cancelled_http_query_ends_as_incomplete(self):
        self.serve()
        with self.daemon.open(sparql_path(self.web.query(HELD))) as response:
            self.assertEqual(self.daemon.fetch("/queries/" + response.headers["Wend-Query-Id"], "DELETE").status, 204)
            answer = response.read()
        self.assertEqual(names_in(answer), ["alder"])
        self.assertIn("cancelled", json.loads(answer)["incomplete"])

    def test_only_an_administrator_sees_or_cancels_those_of_others(self):
        self.serve(settings='token = "shared-token"' + CLIENTS)
        ids = {name: self.hold(self.connect_as(name)) for name in ("ada", "shared")}
        for name, seen in [("ada", ["ada"]), ("shared", ["shared"]), ("bob", []), ("root", ["ada", "shared"])]:
            self.assertEqual([query["query_id"] for query in self.listed(name)], [ids[owner] for owner in seen])
        for name in "bob", "shared":
            for method in "GET", "DELETE":
                self.assertEqual(self.daemon.fetch(f"/queries/{ids['ada']}", method, None, bearer(name)).status, 404)
            self.assertEqual(self.command(name, "cancel", ids["ada"]).returncode, 1)
        self.assertEqual([query["cancelled"] for query in self.listed("root")], [False, False])
        self.assertEqual(self.daemon.fetch("/queries").status, 401)
        for name, status in ("ada", 403), ("shared", 200), ("root", 200):
            self.assertEqual(self.daemon.fetch("/metrics", headers=bearer(name)).status, status)

    def test_a_page_elsewhere_can_neither_list_nor_cancel(self):
        self.serve()
        query_id = self.hold(self.connect())
        for method, path in ("GET", "/queries"), ("DELETE", f"/queries/{query_id}"):
            self.assertEqual(self.daemon.fetch(path, method, None, {"Origin": "http://elsewhere.example"}).status, 403)

    def test_the_list_shows_no_password_and_no_control_character(self):
        self.serve(settings=CLIENTS)
        line = self.connect_as("ada")
        line.send("submit", id=1, query=self.web.query(HELD.replace("{", "{ # \x1b http://a:s3cret@b/\n")))
        line.receive("rows")
        self.assertNotIn("s3cret", self.listed("ada")[0]["text"])
        self.assertRegex(self.command("ada", "queries").stdout, r"# [^\x1b]+ http://b/")


class Recording(Page):
    def do_GET(self):
        self.server.headers.append(self.headers)
        super().do_GET()


class NamedClients(ControlTest):
    def test_with_named_clients_alone_a_token_is_needed(self):
        self.serve(settings=CLIENTS)
        self.assertEqual(self.own(Line(self.daemon.address)).greet()["code"], "unauthorized")
        self.assertEqual(self.daemon.sparql("ASK {}").status, 401)
        self.assertTrue(json.loads(self.daemon.fetch("/page/site.json").text)["needs_token"])

    def test_each_has_its_own_budgets_and_places(self):
        self.serve(settings=CLIENTS)
        bob = self.connect_as("bob")
        self.assertEqual(bob.ask(self.web.query(NAMES), max_documents=100)[1]["ending"], "cut_short")
        self.assertEqual(self.connect_as("ada").ask(self.web.query(NAMES))[0], ALL_NAMES)
        bob.send("submit", id=2, query=self.web.query("ASK { </held> ?p ?o }"))
        bob.receive("started")
        self.assertEqual([self.daemon.sparql("ASK {}", bearer(name)).status for name in ("bob", "ada")], [503, 200])

    def test_connections_are_divided_by_share_however_many_queries_a_client_runs(self):
        self.serve(settings="web.max_connections = 8" + CLIENTS.replace('name = "ada"', 'name = "ada"\nshare = 3'))
        gate, lock, held, splits = threading.Semaphore(0), threading.Lock(), collections.Counter(), []

        def page(path):
            name = path.split("/")[1]
            with lock:
                held[name] += 1
            gate.acquire()
            with lock:
                held[name] -= 1
            return 404, {}, ""

        self.addCleanup(gate.release, 10_000)
        for name, queries in ("root", 2), ("ada", 1):
            for _ in range(queries):
                site = self.own(Web())
                site.page = page
                line = self.connect_as(name)
                seeds = [f"{site.origin}/{name}/{i}" for i in range(200)]
                line.send("submit", id=1, query="ASK { ?s ?p ?o }", options={"seeds": seeds})
                line.receive("started")
        for _ in range(60):
            eventually(lambda: held.total() >= 8)
            splits.append(held["ada"])
            gate.release()
            time.sleep(0.01)
        self.assertAlmostEqual(statistics.median(splits[30:]), 6, delta=1)

    def test_kept_logins_serve_their_client_alone_and_cannot_be_led_away(self):
        self.web.RequestHandlerClass, self.web.headers = Recording, []
        kept = f"""[[clients]]
                   name = "eve"
                   token = "eve-token"
                   logins = [{{ url = "{self.web.origin}", token = "s3cret" }}]
                   [[clients.credentials]]
                   origin = "{self.web.origin}"
                   header = {{ name = "X-Key", value = "s3cret" }}
                """
        self.serve("--log-level", "debug", settings=CLIENTS + kept)
        text = self.web.query("SELECT ?name { </alder> :name ?name }")
        for name, sent in [("eve", ("Bearer s3cret", "s3cret")), ("ada", (None, None))]:
            self.assertEqual(self.connect_as(name).ask(text)[0], ["alder"])
            self.assertEqual([(headers["Authorization"], headers["X-Key"]) for headers in self.web.headers], [sent])
            self.web.headers.clear()
        own = self.own(Web())
        finished = self.connect_as("eve").ask(text, mirrors=[{"from": self.web.origin, "to": own.origin}])[1]
        self.assertEqual((finished["ending"], own.requests), ("bad_query", []))

        shown = run(WEND, "serve", "--config", self.folder / "wend.toml", "--check").stdout
        self.assertEqual(json.loads(shown)["clients"][1]["budgets"]["timeout"], 3600)
        for secret in "s3cret", "-token":
            self.assertNotIn(secret, shown + self.daemon.log_file.read_text())

    def test_a_client_that_cannot_work_is_named(self):
        for table, cause in [('name = "eve"', "eve: it needs a 'token'"), ('token = "t"', "needs a 'name'"),
                             ('name = "ada"\ntoken = "t"', "the same name"),
                             ('name = "eve"\ntoken = "bob-token"', "not its alone"),
                             ('name = "eve"\ntoken = "t"\nshare = 0', "'share' must be"),
                             ('name = "eve"\ntoken = "t"\nlogins = [{ user = "u" }]', "eve: login 1: 'url'")]:
            ended = run(WEND, "serve", "--check", "--config", self.write("bad.toml", f"{CLIENTS}[[clients]]\n{table}"))
            self.assertEqual(ended.returncode, 2)
            self.assertIn(cause, ended.stderr)


class Reloading(ControlTest):
    def reload(self, settings, outcome="reloaded"):
        before = len(self.daemon.log(outcome))
        self.write("wend.toml", "drain_timeout = 0\n" + settings)
        self.daemon.process.send_signal(signal.SIGHUP)
        return eventually(lambda: self.daemon.log(outcome)[before:])[0]

    def test_what_can_change_does_and_the_rest_is_logged(self):
        self.serve("--timeout", "500")
        running = self.connect()
        self.hold(running)
        self.reload('max_queries = 1\nlog_level = "debug"\nbudgets = { max_documents = 2, timeout = 1 }\n'
                    'web.memory_cache_size = 1\ncluster.name = "new"')
        self.assertEqual(self.daemon.await_log("settings_applied")["keys"],
                         "budgets.max_documents, log_level, max_queries")
        self.assertEqual(self.daemon.await_log("settings_need_restart")["keys"], "cluster.name, web.memory_cache_size")
        self.assertEqual(self.daemon.sparql("ASK {}").status, 503)
        self.web.release.set()
        self.assertTrue(running.answer()[1]["complete"])
        self.assertEqual(running.ask(self.web.query(NAMES))[1]["ending"], "cut_short")
        self.daemon.await_log("query_text")
        self.reload("")
        self.assert_still_serves()

    def test_a_token_can_be_added_and_withdrawn_on_an_open_connection(self):
        self.serve(settings=CLIENTS)
        bob = self.connect_as("bob")
        self.write("bob.token", "new-token")
        self.reload(CLIENTS)
        self.assertEqual(bob.ask("ASK {}")[1]["code"], "unauthorized")
        self.assertEqual([self.daemon.sparql("ASK {}", bearer(name)).status for name in ("bob", "new")], [401, 200])

    def test_bad_settings_change_nothing(self):
        self.serve(settings=CLIENTS)
        failure = self.reload("max_queries = 1\ncolour = 2", "reload_failed")
        self.assertIn("line 3: 'colour' is unknown", failure["message"])
        self.assertEqual([self.daemon.sparql("ASK {}", headers).status for headers in ({}, bearer("ada"))], [401, 200])

    def test_settings_from_a_pipe_do_not_turn_into_none(self):
        script = 'exec "$0" serve --config <(echo \'token = "ada-token"\') "$@"'
        self.daemon = self.own(Daemon(["bash", "-c", script, WEND, *LOOPBACK_ONLY, *FREE_PORTS], self.folder / "log"))
        self.daemon.await_start()
        self.assertIn("from a pipe", self.reload("", "reload_failed")["message"])
        self.assertEqual(self.daemon.sparql("ASK {}").status, 401)


class StrictAnswers(ControlTest):
    def test_an_incomplete_answer_is_an_error_by_parameter_or_by_setting(self):
        count = self.web.query("SELECT (COUNT(*) AS ?n) { </start> :lists / :name ?name }")
        for settings, strict, lenient in [("", {"require-complete": "true"}, {}),
                                          ("require_complete = true", {}, {"require-complete": "false"})]:
            self.serve(settings=settings)
            cut = self.daemon.sparql(count, format="csv", max_documents=2, **strict)
            self.assertEqual((cut.status, cut.headers["Wend-Complete"]), (500, "false"))
            self.assertIn("the budget of documents ran out", cut.text)
            self.assertEqual(self.daemon.sparql(count, format="csv", max_documents=2, **lenient).status, 200)
            self.assertEqual(self.daemon.sparql(count, format="csv", **strict).text.split(), ["n", "3"])
        self.assertEqual(self.daemon.sparql("ASK {}", **{"require-complete": "perhaps"}).status, 400)
        events = self.daemon.sparql(self.web.query(BROKEN), {"Accept": "application/x-ndjson"})
        self.assertEqual((events.status, json.loads(events.text.splitlines()[-1])["complete"]), (200, False))

    def test_the_status_waits_for_an_end_that_comes_long_after_the_first_row(self):
        self.serve(settings="require_complete = true")
        self.web.pages["/held"] = (500, {}, "")

        def release_late():
            eventually(lambda: [query for query in self.listed() if query["stats"]["rows"] == 1])
            time.sleep(0.3)
            self.web.release.set()

        releaser = threading.Thread(target=release_late)
        releaser.start()
        self.assertEqual(self.daemon.sparql(self.web.query(HELD)).status, 500)
        releaser.join()

    def test_an_answer_too_large_to_hold_is_broken_off(self):
        self.serve(settings="require_complete = true")
        names = ", ".join(f'"{i}{"x" * 2**20}"' for i in range(17))
        self.web.pages["/big"] = f"<> :lists </broken> ; :name {names} ."
        with self.daemon.open(sparql_path(self.web.query("SELECT ?name { </big> :lists? / :name ?name }"))) as response:
            self.assertEqual(response.status, 200)
            self.assertRaises(http.client.IncompleteRead, response.read)


class OpenMetrics(ControlTest):
    def test_each_host_has_its_latency_and_its_errors(self):
        self.serve(settings="web.retries = 0")
        with socket.socket() as closed:
            closed.bind(("127.0.0.1", 0))
            away = f"127.0.0.1:{closed.getsockname()[1]}"
            self.daemon.sparql(f"ASK {{ <http://{away}/> ?p ?o }}")
        for _ in range(2):
            self.daemon.sparql(self.web.query(BROKEN))
        here = self.web.origin.removeprefix("http://")
        # The second time, all but the broken document come from the cache.
        self.assertEqual(self.daemon.metric(f'wend_host_fetches_total{{host="{here}"'), 4)
        self.assertEqual(self.daemon.metric(f'wend_host_errors_total{{host="{here}",kind="5xx"'), 2)
        self.assertGreater(self.daemon.metric(f'wend_host_response_seconds_sum{{host="{here}"'), 0)
        self.assertEqual(self.daemon.metric(f'wend_host_errors_total{{host="{away}",kind="failed"'), 1)
        self.assertEqual(self.daemon.metric(f'wend_host_response_seconds_count{{host="{away}"'), 0)

    def test_the_label_is_in_the_metrics_and_the_log_with_what_was_pruned(self):
        self.serve()
        self.web.pages["/start"] = "<> :lists </alder>, " + ", ".join(f"</nothing/{i}>" for i in range(300)) + " ."
        self.web.pages.update({f"/nothing/{i}": "<> a :Nothing ." for i in range(300)})
        options = {"label": "trees", "mode": "adaptive", "recall": 0.3, "random_seed": 1}
        stats = self.connect().ask(self.web.query(NAMES), **options)[1]["stats"]
        pruned = sum(entry["lookups"] for node in stats["pruning"]["nodes"] for entry in node["pruned"])
        self.assertGreater(pruned, 0)
        series = '{label="trees",mode="adaptive"'
        self.assertEqual(self.daemon.metric("wend_label_lookups_pruned_total" + series), pruned)
        self.assertEqual(self.daemon.metric("wend_label_lookups_fetched_total" + series), stats["documents"])
        logged = self.daemon.await_log("query_finished")
        self.assertEqual([logged[key] for key in ("label", "pruned", "estimated_recall")],
                         ["trees", pruned, stats["estimated_recall"]])

    def test_a_label_that_could_spoil_the_metrics_is_refused(self):
        self.serve()
        for label in b"\xff", "a\nb", "x" * 101:
            self.assertEqual(self.daemon.sparql("ASK {}", label=label).status, 400)
        self.assertEqual(self.daemon.sparql("ASK {}", label='a "b" \\').status, 200)
        self.assertEqual(run("promtool", "check", "metrics", input=self.daemon.fetch("/metrics").text).returncode, 0)
