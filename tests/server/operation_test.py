"""What an operator sees: settings, access, signals, logs and metrics."""

import base64
import json
import os
import signal
import subprocess
import time
import tomllib

from support import (ALL_NAMES, FREE_PORTS, HELD, LOOPBACK_ONLY, NAMES, PATIENCE, ROOT, WEND, DaemonTest, Line, Web,
                     names_in, run, sparql_path)


class Settings(DaemonTest):
    def check(self, content, *options):
        return run(WEND, "serve", "--check", *options, "--config", self.write("wend.toml", content))

    def settings(self, content, *options):
        return json.loads(self.check(content, *options).stdout)

    def test_the_sample_file_shows_every_key_with_its_default(self):
        def keys(table):
            return {key: keys(value) if isinstance(value, dict) else None for key, value in table.items()}

        sample = (ROOT / "deploy/wend.toml").read_text()
        self.assertEqual(self.settings(sample), self.settings(""))
        self.assertEqual(keys(tomllib.loads(sample)), keys(self.settings("")))

    def test_a_file_may_have_a_byte_order_mark_crlf_or_utf_16(self):
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be"):
            settings = self.settings("log_level = 'DEBUG'\r\n[web]\r\ncontact = 'Zoë'\r\n".encode(encoding))
            self.assertEqual((settings["log_level"], settings["web"]["contact"]), ("debug", "Zoë"))

    def test_lines_may_end_in_cr_alone(self):
        self.assertEqual(self.settings(b"# Mine\r[web]\rretries = 5\r")["web"]["retries"], 5)

    def test_the_memory_limit_and_times_take_units_as_their_options_do(self):
        settings = self.settings("memory_limit = '2 GiB'\nidle_timeout = '500ms'\n[budgets]\ntimeout = '5m'")
        self.assertEqual((settings["memory_limit"], settings["idle_timeout"], settings["budgets"]["timeout"]),
                         (2 << 30, 0.5, 300))

    def test_options_overrule_the_file_and_add_to_its_lists(self):
        content = "[web]\nper_host = 2\nretries = 5\nonly_hosts = ['a']"
        web = self.settings(content, "--per-host=3", "--only-host=b")["web"]
        self.assertEqual((web["per_host"], web["retries"], web["only_hosts"]), (3, 5, ["a", "b"]))

    def test_sizes_take_units_paths_start_at_the_file_and_the_token_is_hidden(self):
        self.write("token", "secret\r\n")
        settings = self.settings("token_file = 'token'\nvoid = ['a.ttl', 'http://127.0.0.1/b']\n"
                                 "max_request_size = '2\N{NO-BREAK SPACE}MiB'")
        self.assertEqual(settings["max_request_size"], 2 << 20)
        self.assertEqual(settings["void"], [str(self.folder / "a.ttl"), "http://127.0.0.1/b"])
        self.assertEqual(settings["token"], "(hidden)")

    def test_a_bad_setting_is_refused_by_name(self):
        self.write("empty", "\n")
        self.write("commented", "# Mine\nsecret\n")
        for content, cause in [("\nlisen = ''", "line 2: 'lisen' is unknown; did you mean listen?"),
                               ("Max-Queries = 1", "did you mean max_queries?"),
                               ("per_host = 1", "'per_host' is unknown; it belongs under [web]"),
                               ("[cluster]\nmax_queries = 1", "it belongs above the first [table]"),
                               ("[web]\nper_hots = 1", "line 2: 'web.per_hots' is unknown; did you mean web.per_host?"),
                               ("[[examples]]\nname = ''", "'examples[0].name' is unknown"),
                               ("max_clients = -1", "'max_clients' must be a whole number"),
                               ("max_request_size = 'large'", "'max_request_size' must be a number of bytes"),
                               ("max_clients = '30'", "without quotes"),
                               ("idle_timeout = 'soon'", "'idle_timeout' must be a number of seconds"),
                               ("idle_timeout = '-5m'", "'idle_timeout' must be a number of seconds"),
                               ("token_file = 'commented'", "commented must hold only the token"),
                               ("may_ignore_robots = 'true'", "without quotes"),
                               ("idle_timeout = nan", "'idle_timeout' must be"),
                               ("idle_timeout = 2020-01-01", "'idle_timeout' must be"),
                               ("[budgets]\ntimeout = 0", "'budgets.timeout' must be above 0"),
                               ("http = ", "line 1, column 8"),
                               ("http = 'nowhere'", "HOST:PORT"),
                               ("http = '0.0.0.0:0'", "needs a token"),
                               ("listen = '[::]:0'", "needs a token"),
                               ("tls_key = 'key.pem'", "'tls_certificate'"),
                               ("cors_origins = ['example.org']", "'cors_origins'"),
                               ("token_file = 'empty'", "holds no token"),
                               ("[web]\nallowed_networks = ['10.0.0.0/33']", "10.0.0.0/33"),
                               ("[web]\nretries = 11", "retries must be 10 at most"),
                               ("[web]\nca_file = 'absent.pem'", "absent.pem"),
                               ("[[mirrors]]\nfrom = 'http://a/'", "'mirrors'"),
                               ("a = " + "[" * 100000, "line 1"),
                               ("a." * 99 + "a = 1", "'a' is unknown"),
                               ("a." * 100 + "a = 1", "a key may have 100 parts"),
                               ("tls_key = 'k.pem'\ntls_certificate = 'c.pem'", "c.pem: No such file")]:
            with self.subTest(content[:40]):
                refused = self.check(content)
                self.assertEqual(refused.returncode, 2)
                self.assertIn(cause, refused.stderr)

    def test_an_address_that_is_taken_is_named(self):
        taken = self.serve().http_address
        second = run(WEND, "serve", *LOOPBACK_ONLY, *FREE_PORTS, "--http", taken)
        self.assertEqual(second.returncode, 1)
        self.assertIn(taken, second.stderr)


class Access(DaemonTest):
    def test_a_token_guards_queries_and_metrics_but_not_probes(self):
        token = self.write("token", "s3cret\n")
        self.serve("--token-file", token)
        for hello, reply in [({}, "error"), ({"token": "s3cre"}, "error"), ({"token": "s3cret"}, "welcome")]:
            self.assertEqual(self.own(Line(self.daemon.address)).greet(**hello)["type"], reply)
        basic = "Basic " + base64.b64encode(b"anyone:s3cret").decode()
        for authorization, status in [("", 401), ("Bearer s3crett", 401), ("bearer s3cret", 200), (basic, 200)]:
            for path in (sparql_path("ASK {}"), "/metrics"):
                self.assertEqual(self.daemon.fetch(path, headers={"Authorization": authorization}).status, status)
        self.assertEqual([self.daemon.fetch(path).status for path in ("/", "/healthz", "/readyz")], [200] * 3)

        query = [WEND, "query", "--connect", self.daemon.address, "-e", "ASK {}"]
        self.assertIn("token", run(*query).stderr)
        self.assertEqual(run(*query, "--token-file", token).stdout, "true\n")
        self.assertEqual(run(*query, env={**os.environ, "WEND_TOKEN": "s3cret"}).stdout, "true\n")
        self.assertNotIn("s3cre", self.daemon.log_file.read_text())

    def test_without_a_token_only_its_own_host_names_are_answered(self):
        self.serve(settings="host_names = ['Wend.example']")
        for host, status in [("localhost:80", 200), ("[::1]:80", 200), ("wend.example", 200), ("other.example", 403),
                             ("localhost.other.example", 403), ("127.0.0.1.other.example:80", 403)]:
            for path in (sparql_path("ASK {}"), "/metrics", "/"):
                self.assertEqual(self.daemon.fetch(path, headers={"Host": host}).status, status, host)

    def test_only_listed_origins_may_query(self):
        self.serve("--cors-origin", "https://app.example")
        allowed = {"Origin": "https://app.example"}
        for response in (self.daemon.sparql("ASK {}", allowed),
                         self.daemon.fetch("/sparql", "OPTIONS", headers=allowed)):
            self.assertLess(response.status, 300)
            self.assertEqual(response.headers["Access-Control-Allow-Origin"], "https://app.example")
        for headers in ({"Origin": "https://other.example"}, {"Origin": "null"}, {"Sec-Fetch-Site": "cross-site"}):
            response = self.daemon.sparql("ASK {}", headers)
            self.assertEqual((response.status, response.headers["Access-Control-Allow-Origin"]), (403, None))

    def test_a_form_posted_to_the_messaging_port_runs_no_query(self):
        self.serve()
        line = self.own(Line(self.daemon.address))
        line.socket.sendall(b'POST / HTTP/1.1\r\n\r\n'
                            b'{"type":"hello","version":1}\n{"type":"submit","id":1,"query":"ASK{}"}\n')
        self.assertEqual((line.receive()["code"], line.receive()), ("malformed", None))

    def test_by_default_it_fetches_nothing_from_loopback(self):
        self.serve(allow=None)
        line = self.connect()
        by_name = self.web.origin.replace("127.0.0.1", "localhost")
        document = json.dumps({"@context": self.web.origin + "/context", "@id": "urn:a", "name": "a"})
        anything = "SELECT * { ?s ?p ?o }"
        for query, options in [(self.web.query(NAMES), {}),
                               (anything, {"seeds": [by_name + "/start"]}),
                               (anything, {"endpoints": [self.web.origin + "/sparql"]}),
                               (anything, {"void_iris": [self.web.origin + "/void"]}),
                               (anything, {"data": [{"name": "a.jsonld", "text": document}]}),
                               (anything, {"seeds": [by_name + "/a"],
                                           "mirrors": [{"from": by_name, "to": self.web.origin}]}),
                               (self.web.query("SELECT * { SERVICE </sparql> { ?s ?p ?o } }"), {})]:
            with self.subTest(query=query, options=options):
                rows, finished = line.ask(query, **options)
                self.assertEqual((rows, finished["complete"], self.web.requests), ([], False, []))

    def test_a_redirect_cannot_leave_the_allowed_network(self):
        outside = self.own(Web("127.0.0.2"))
        self.web.pages["/birch"] = (303, {"Location": outside.origin + "/birch"}, "")
        self.serve()
        self.assertEqual(self.connect().ask(self.web.query(NAMES))[0], ["alder", "cedar"])
        self.assertEqual(outside.requests, [])

    def test_a_client_can_name_no_file_of_the_daemon(self):
        self.serve()
        path = self.write("private.ttl", '<urn:a> <urn:b> "private" .')
        url = "file://" + path
        self.web.pages["/moved"] = (302, {"Location": url}, "")
        mirror = {"from": self.web.origin + "/a", "to": url}
        for dataset, options in [(f"FROM <{url}>", {}), ("", {"seeds": [url]}), ("", {"default_graphs": [url]}),
                                 ("", {"data": [{"name": path}]}), ("", {"void_iris": [url]}),
                                 ("", {"seeds": [self.web.origin + "/moved"]}),
                                 ("", {"seeds": [mirror["from"]], "mirrors": [mirror]})]:
            with self.subTest(dataset=dataset, options=options):
                self.assertEqual(self.connect().ask(f"SELECT ?o {dataset} {{ ?s ?p ?o }}", **options)[0], [])


class Tls(DaemonTest):
    def make_certificate(self):
        run("openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=wend", "-addext",
            "subjectAltName=IP:127.0.0.1", "-keyout", self.folder / "key.pem", "-out", self.certificate, check=True)

    def setUp(self):
        super().setUp()
        self.certificate = self.folder / "certificate.pem"
        self.make_certificate()
        self.serve(settings="tls_certificate = 'certificate.pem'\ntls_key = 'key.pem'")

    def curl(self):
        return run("curl", "-sS", "--cacert", self.certificate,
                   self.daemon.url[:-1] + sparql_path(self.web.query(NAMES)))

    def test_both_listeners_speak_only_tls(self):
        self.assertEqual(names_in(self.curl().stdout), ALL_NAMES)
        self.assertNotEqual(run("curl", f"http://{self.daemon.http_address}/healthz").returncode, 0)
        query = [WEND, "query", "--connect", self.daemon.address, "-e", "ASK {}"]
        self.assertEqual(run(*query, "--tls-ca-file", self.certificate).stdout, "true\n")
        self.assertIn("certificate", run(*query, "--tls").stderr)
        self.assertIn("TLS", run(*query).stderr)

    def test_sighup_takes_a_renewed_certificate_and_keeps_it_if_the_next_is_bad(self):
        self.make_certificate()
        self.assertNotEqual(self.curl().returncode, 0)
        self.daemon.process.send_signal(signal.SIGHUP)
        self.daemon.await_log("reloaded")
        self.write("key.pem", "damaged")
        self.daemon.process.send_signal(signal.SIGHUP)
        self.assertIn("key.pem", self.daemon.await_log("reload_failed")["message"])
        self.assertEqual(names_in(self.curl().stdout), ALL_NAMES)


class Lifetime(DaemonTest):
    def terminate_during_a_query(self):
        line = self.connect()
        line.send("submit", id=1, query=self.web.query(HELD))
        line.receive("rows")
        self.daemon.terminate()
        self.daemon.await_log("draining")
        return line

    def test_sigterm_refuses_new_queries_and_lets_running_ones_end(self):
        self.serve(drain_timeout=600)
        line = self.terminate_during_a_query()
        self.assertEqual([self.daemon.fetch(path).status for path in ("/healthz", "/readyz")], [200, 503])
        self.assertEqual(self.daemon.sparql("ASK {}").status, 503)
        self.web.release.set()
        names, finished = line.answer()
        self.assertEqual((names, finished["complete"]), (["dogwood"], True))
        self.assertEqual(line.receive()["code"], "shutting_down")
        line.close()
        self.assertEqual(self.daemon.process.wait(PATIENCE), 0)

    def test_a_query_that_outlasts_the_drain_is_cancelled_and_told_why(self):
        self.serve(drain_timeout=0.2)
        finished = self.terminate_during_a_query().receive("finished")
        self.assertEqual((finished["ending"], finished["complete"]), ("cancelled", False))
        self.assertIn("shutting down", finished["message"])

    def test_a_second_signal_ends_the_drain(self):
        self.serve(drain_timeout=600)
        line = self.terminate_during_a_query()
        time.sleep(0.3)  # Sooner, it would be taken for an echo of the first.
        self.daemon.terminate()
        self.assertEqual(line.receive("finished")["ending"], "cancelled")

    def test_a_log_that_nobody_reads_holds_up_no_query(self):
        command = [WEND, "serve", *LOOPBACK_ONLY, *FREE_PORTS, "--log-level", "debug"]
        daemon = self.enterContext(subprocess.Popen(command, stderr=subprocess.PIPE))
        self.addCleanup(daemon.terminate)
        line = self.own(Line(json.loads(daemon.stderr.readline())["listen"]))
        line.greet()
        for _ in range(200):
            # Each of these characters takes six bytes in the log.
            self.assertEqual(line.ask("ASK { FILTER (false) } #" + "\x7f" * 2000)[1]["ending"], "answered")
        self.assertTrue(any(json.loads(entry)["event"] == "log_lines_dropped" for entry in daemon.stderr))

    def test_metrics_count_queries_by_outcome(self):
        self.serve()
        self.assert_still_serves()
        self.daemon.sparql("SELECT")
        self.connect().ask("ASK {}", mode="fast")
        self.assertEqual(self.daemon.metric('wend_queries_total{.*outcome="answered"'), 2)
        self.assertEqual(self.daemon.metric('wend_queries_total{.*outcome="bad_query"'), 2)
        self.assertEqual(self.daemon.metric("wend_workers(?= )"), 0)

    def test_a_query_stays_one_string_in_the_log(self):
        self.serve("--log-level", "debug")
        text = 'ASK {} # "\n# {"event":"forged"} \x1b[2J'
        query_id = self.daemon.sparql(text).headers["Wend-Query-Id"]
        logged = self.daemon.await_log("query_text")
        self.assertEqual((logged["query_id"], logged["text"]), (int(query_id), text))
