"""Basic, Digest and bearer authentication, and passwords in URLs."""

import base64
import hashlib
import itertools
import json
import socket
import subprocess
import urllib.parse
import urllib.request

from guarded import SELECT, Guarded, LoginTest, results, turtle
from support import LOOPBACK_ONLY, WEND, eventually, run, sparql_path

PASSWORD = "s3cret:@/ü"
IN_URL = "ada:" + urllib.parse.quote(PASSWORD, safe="") + "@"
BASIC = "Basic " + base64.b64encode(f"ada:{PASSWORD}".encode()).decode()


def basic(request):
    return results("alder") if request.authorization == BASIC else (401, {"WWW-Authenticate": 'Basic realm="a"'}, "")


class Digest:
    """Checks as RFC 7616 says. A nonce is good for so many `uses`."""

    def __init__(self, content, algorithm="MD5", qop="auth", uses=1000):
        self.content, self.algorithm, self.qop, self.uses = content, algorithm, qop, uses
        self.counts = {}

    def hash(self, *parts):
        name = {"MD5": "md5", "SHA-256": "sha256", "SHA-512-256": "sha512_256"}[self.algorithm.removesuffix("-sess")]
        return hashlib.new(name, ":".join(parts).encode()).hexdigest()

    def is_right(self, request, said):
        secret = self.hash("ada", "the, store", PASSWORD)
        if self.algorithm.endswith("-sess"):
            secret = self.hash(secret, said["nonce"], said["cnonce"])
        what = self.hash(request.method, request.target, *([self.hash(request.body)] if self.qop == "auth-int" else []))
        counted = [said["nc"], said["cnonce"], said["qop"]] if self.qop else []
        return said["opaque"] == "o" and said["response"] == self.hash(secret, said["nonce"], *counted, what)

    def __call__(self, request):
        scheme, _, rest = request.authorization.partition(" ")
        said = urllib.request.parse_keqv_list(urllib.request.parse_http_list(rest)) if scheme == "Digest" else None
        stale = said and self.is_right(request, said)
        if stale:
            counts, count = self.counts[said["nonce"]], said.get("nc", object())
            if count not in counts and len(counts) < self.uses:
                counts.add(count)
                return self.content(request)
        nonce = f"n{len(self.counts)}=="
        self.counts[nonce] = set()
        offer = f'Negotiate, Basic realm="a", Digest realm="the, store", nonce="{nonce}", opaque="o"'
        offer += f", algorithm={self.algorithm}" + (f', qop="{self.qop}"' if self.qop else "")
        return 401, {"WWW-Authenticate": offer + (", stale=TRUE" if stale else "")}, ""


class Passwords(LoginTest):
    def test_a_password_is_used_wherever_the_user_writes_it_and_shown_nowhere(self):
        store = self.own(Guarded(basic))
        url = f"http://{IN_URL}{store.authority}/sparql"
        void = self.write("void.ttl", f"<urn:set> <http://rdfs.org/ns/void#sparqlEndpoint> <{url}> .")
        for text, options in [
                (SELECT, ["--endpoint", url]),
                (SELECT, ["--void", void]),
                (SELECT, ["--endpoint", "http://store.invalid/q", "--mirror", f"http://store.invalid/q={url}"]),
                (SELECT, ["--endpoint", f"http://ada:s3cret:%40/ü@{store.authority}/sparql"]),
                (SELECT, ["--endpoint", store.origin + "/sparql",
                          *self.login_file({"url": store.origin, "user": "ada", "password": PASSWORD})]),
                (f"SELECT ?name {{ SERVICE <{url}> {{ ?it <urn:test:name> ?name }} }}", []),
                (f"PREFIX at: <{url}> SELECT ?name {{ SERVICE at: {{ ?it <urn:test:name> ?name }} }}", [])]:
            with self.subTest(text=text, options=options):
                self.assert_answers(self.query(text, *options), ["alder"])
                for form in "table", "json":
                    plan = run(WEND, "explain", "-e", text, "--format", form, *options, *LOOPBACK_ONLY)
                    self.assertEqual(plan.returncode, 0)
                    self.assertNotIn("s3cret", plan.stdout + plan.stderr)

    def test_a_wrong_password_is_named_as_the_cause_and_tried_little(self):
        for answer in basic, Digest(lambda _: results("alder")):
            store = self.own(Guarded(answer))
            ended = self.query(SELECT, "--endpoint", f"http://ada:s3cret@{store.authority}/sparql")
            self.assertIn("the server refused the password of ada", ended.stderr)
            self.assertNotIn("s3cret", ended.stderr + json.dumps(ended.stats))
            self.assertEqual((ended.stats["complete"], len(store.seen)), (False, 2))

    def test_the_daemon_neither_logs_a_password_nor_lends_it_to_the_next_query(self):
        store = self.own(Guarded(basic))
        self.serve("--log-level", "debug")
        url = f"http://{IN_URL}{store.authority}/sparql"
        self.assertEqual(self.connect().ask(SELECT, endpoints=[url])[0], ["alder"])
        self.assertEqual(self.connect().ask(SELECT, endpoints=[store.origin + "/sparql"])[0], [])
        wrong = f"http://ada:s3cret@{store.authority}/sparql"
        for path in [sparql_path(SELECT, endpoint=wrong), sparql_path(f"ASK {{ SERVICE <{wrong}> {{ ?s ?p ?o }} }}"),
                     sparql_path(f"ASK {{ <{wrong}> ?p ?o }}"), sparql_path(f"ASK {{ SERVICE <{wrong}> oops }}")]:
            response = self.daemon.fetch(path)
            self.assertNotIn("s3cret", response.text + str(response.headers))
        eventually(lambda: len(self.daemon.log("query_finished")) == 6)
        self.assertNotIn("s3cret", self.daemon.log_file.read_text())

    def test_a_password_in_the_daemons_own_void_serves_all_but_cannot_be_led_to_a_mirror(self):
        store, mirror = self.own(Guarded(basic)), self.own(Guarded(basic))
        dump = self.write("dump.ttl", '<urn:test:alder> <urn:test:name> "alder" .')
        url = f"http://{IN_URL}{store.authority}/sparql"
        described = run(WEND, "void", dump, "--endpoint", url, *LOOPBACK_ONLY).stdout
        self.assertNotIn("s3cret", described)
        self.serve("--void", self.write("void.ttl", described.replace(store.origin + "/sparql", url)))
        self.assertEqual(self.connect().ask(SELECT)[0], ["alder"])
        self.connect().ask(SELECT, mirrors=[{"from": store.origin, "to": mirror.origin}])
        self.assertEqual(mirror.schemes(), {""})

    def test_an_endpoint_that_never_asks_gets_the_password_all_the_same(self):
        def answer(request):
            return results("alder", "birch") if request.authorization == BASIC else results("alder")
        store = self.own(Guarded(answer))
        self.assert_answers(self.query(SELECT, "--endpoint", f"http://{IN_URL}{store.authority}/"), ["alder", "birch"])

    def test_each_kind_of_digest_works_and_the_password_never_travels(self):
        long_query = f'SELECT ?name {{ ?it <urn:test:name> ?name FILTER(?name != "{"x" * 9000}") }}'
        kinds = itertools.product(["MD5", "SHA-256", "SHA-512-256-sess"], ["auth", "auth-int", ""])
        for (algorithm, qop), text in zip(kinds, itertools.cycle([SELECT, long_query])):
            with self.subTest(algorithm=algorithm, qop=qop):
                store = self.own(Guarded(Digest(lambda _: results("alder"), algorithm, qop)))
                ended = self.query(text, "--endpoint", f"http://{IN_URL}{store.authority}/sparql?graph=1")
                self.assert_answers(ended, ["alder"])
                self.assertEqual(store.schemes(), {"", "Digest"})
                self.assertEqual(ended.stats["requests"], len(store.seen))

    def test_a_nonce_is_reused_until_it_is_stale(self):
        def pages(request):
            members = ", ".join(f"<{i}>" for i in range(60))
            return turtle(f"<> :lists {members} ." if request.path == "/all" else f'<> :name "{request.path}" .')
        site = self.own(Guarded(Digest(pages, uses=25)))
        logins = self.login_file({"url": site.origin, "user": "ada", "password": PASSWORD})
        ended = self.query(f"SELECT ?name {{ <{site.origin}/all> <urn:test:lists> / <urn:test:name> ?name }}",
                           "--per-host", "1", *logins)
        self.assert_answers(ended, sorted(f"/{i}" for i in range(60)))
        self.assertIn([request.status for request in site.seen].count(401), range(3, 8))

    def test_a_scheme_that_the_user_insists_on_is_kept(self):
        store = self.own(Guarded(basic))
        login = {"url": store.origin, "user": "ada", "password": PASSWORD}
        ended = self.query(SELECT, "--endpoint", store.origin, *self.login_file({**login, "scheme": "digest"}))
        self.assertIn("does not offer digest", ended.stderr)
        self.assertEqual(store.schemes(), {""})
        store.seen.clear()
        ended = self.query(SELECT, "--endpoint", store.origin, *self.login_file({**login, "scheme": "Basic"}))
        self.assert_answers(ended, ["alder"])
        self.assertEqual(store.schemes(), {"Basic"})

    def test_a_token_goes_to_its_own_url_alone_and_not_where_that_redirects(self):
        other = self.own(Guarded(lambda _: turtle('<urn:test:a> :name "alder" .')))
        site = self.own(Guarded(lambda _: (307, {"Location": other.origin + "/data/a"}, "")))
        seeds = [option for path in ("/data", "/data/a", "/database", "/data/deep/b")
                 for option in ("--seed", site.origin + path)]
        logins = self.login_file({"url": site.origin + "/data", "token": "outer"},
                                 {"url": site.origin + "/data/deep/", "token": "inner"})
        self.assert_answers(self.query(SELECT, *seeds, *logins), ["alder"])
        self.assertEqual({request.path: request.authorization for request in site.seen},
                         {"/data": "Bearer outer", "/data/a": "Bearer outer", "/database": "",
                          "/data/deep/b": "Bearer inner"})
        self.assertEqual(other.schemes(), {""})

    def test_a_password_in_a_link_from_the_web_is_neither_used_nor_shown(self):
        site = self.own(Guarded(basic))
        self.web.pages["/start"] = f"<> :lists <http://{IN_URL}{site.authority}/a> ."
        ended = self.query(self.web.query("SELECT ?name { </start> :lists ?it . ?it :name ?name }"))
        self.assertEqual(site.schemes(), {""})
        self.assertNotIn("s3cret", ended.stderr)

    def test_an_iri_with_a_password_stays_the_same_term(self):
        data = self.write("data.ttl", '<http://a:b@example.org/> <urn:test:name> "alder" .')
        saved = self.folder / "saved.nq"
        ended = self.query("SELECT ?name { <http://a:b@example.org/> ?p ?name }", "--data", data, "--save", saved)
        self.assert_answers(ended, ["alder"])
        self.assertIn("<http://a:b@example.org/>", saved.read_text())

    def test_a_bad_login_file_is_refused_with_its_cause_and_without_its_secret(self):
        for login, cause in [({"url": "http://localhost/", "passwd": "s3cret"}, "line 3: 'logins[0].passwd'"),
                             ({"user": "ada", "password": "s3cret"}, "login 1: 'url' must be"),
                             ({"url": "http://localhost/", "token": "s3cret\r\nHost: x"}, "control character"),
                             ({"url": "http://localhost/", "token": "s3cret", "user": "ada"}, "give either"),
                             ({"webid": "http://localhost/#me", "client_secret": "s3cret"}, "needs 'client_id'")]:
            ended = self.query("ASK {}", *self.login_file(login))
            self.assertEqual(ended.returncode, 1)
            self.assertIn(cause, ended.stderr)
            self.assertNotIn("s3cret", ended.stderr)


class RealVirtuoso(LoginTest):
    def setUp(self):
        super().setUp()
        with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
            sql, self.authority = (f"127.0.0.1:{listener.getsockname()[1]}" for listener in (one, other))
        self.write("virtuoso.ini", f"[Database]\nDatabaseFile = virtuoso.db\n[Parameters]\nServerPort = {sql}\n"
                   f"DisableUnixSocket = 1\nNumberOfBuffers = 2000\n[HTTPServer]\nServerPort = {self.authority}\n"
                   "ServerThreads = 10\nMaxClientConnections = 10\n[SPARQL]\nResultSetMaxRows = 7\n")
        server = self.enterContext(subprocess.Popen(["virtuoso-t", "+foreground"], cwd=self.folder,
                                                    stderr=subprocess.PIPE, text=True))
        self.addCleanup(server.kill)
        next(line for line in server.stderr if "Server online" in line)
        self.names = sorted(f"boat{i}" for i in range(30))
        triples = " ".join(f'<urn:test:{name}> <urn:test:name> "{name}" .' for name in self.names)
        made = run("isql-vt", sql, "dba", "dba", f"EXEC=DB.DBA.TTLP('{triples}', '', 'urn:fleet'); "
                   "DB.DBA.USER_CREATE('ada', 's3cret'); GRANT SPARQL_UPDATE TO \"ada\";")
        self.assertNotIn("Error", made.stdout + made.stderr)

    def test_sparql_auth_takes_the_right_password_alone(self):
        url = f"http://{self.authority}/sparql-auth"
        self.assert_answers(self.query(SELECT, "--endpoint", url.replace("//", "//ada:s3cret@")), self.names)
        posted = f'SELECT ?name {{ ?it <urn:test:name> ?name FILTER(?name != "{"x" * 9000}") }}'
        logins = self.login_file({"url": url, "user": "ada", "password": "s3cret"})
        self.assert_answers(self.query(posted, "--endpoint", url, *logins), self.names)
        for endpoint, cause in [(url, "401"), (url.replace("//", "//ada:wrong@"), "refused the password of ada")]:
            ended = self.query(SELECT, "--endpoint", endpoint)
            self.assertEqual((ended.names, ended.stats["complete"]), ([], False))
            self.assertIn(cause, ended.stderr)
