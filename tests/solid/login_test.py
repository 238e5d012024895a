"""Logging in to the real Community Solid Server."""

import json
import stat
import tempfile
import time
import tomllib
from pathlib import Path

from cluster import ClusterTest
from solid_server import SolidServer
from support import LOOPBACK_ONLY, WEND, run

TOKEN_LIFETIME = 6
NOTES = ["diary", "for bob", "public"]


class Login(ClusterTest):
    @classmethod
    def setUpClass(cls):
        cls.solid = SolidServer(token_lifetime=TOKEN_LIFETIME)
        cls.addClassCleanup(cls.solid.close)
        names = [name.replace(" ", "-") for name in NOTES]
        for name, text in zip(names, NOTES):
            cls.solid.put(f"alice/notes/{name}.ttl", f'<#it> <urn:test:text> "{text}" .')
        cls.solid.share("alice/notes/public.ttl")
        cls.solid.share("alice/notes/for-bob.ttl", "bob")
        cls.solid.add_to_profile("alice", "".join(f"<#me> <urn:test:wrote> <../notes/{n}.ttl#it> . " for n in names))
        cls.notes = f"SELECT ?text {{ <{cls.solid.webid('alice')}> <urn:test:wrote> ?it . ?it <urn:test:text> ?text }}"

        folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.files = {user: folder / f"{user}.toml" for user in ("alice", "bob")}
        for user, file in cls.files.items():
            made = cls.log_in(user, file, "--email", cls.solid.email(user), secret=cls.solid.password(user))
            assert made.returncode == 0, made.stderr

    @classmethod
    def log_in(cls, user, file, *options, secret):
        return run(WEND, "login", cls.solid.webid(user), "--output", file, *options, *LOOPBACK_ONLY, input=secret)

    def login_of(self, user):
        return tomllib.loads(self.files[user].read_text())["logins"][0]

    def query(self, text, *options):
        ended = run(WEND, "query", "-e", text, "--format", "csv", "--stats", self.folder / "stats", *LOOPBACK_ONLY,
                    *options)
        ended.names = sorted(ended.stdout.splitlines()[1:])
        ended.stats = json.loads((self.folder / "stats").read_text())
        return ended

    def test_the_file_is_private_and_holds_no_password(self):
        self.assertEqual(stat.S_IMODE(self.files["alice"].stat().st_mode), 0o600)
        self.assertEqual(set(self.login_of("alice")), {"webid", "issuer", "client_id", "client_secret"})

    def test_credentials_are_kept_only_if_they_work(self):
        file, login = self.folder / "logins.toml", self.login_of("alice")
        for options, secret, cause in [(["--email", self.solid.email("alice")], "wrong", "Invalid email/password"),
                                       (["--email", self.solid.email("bob")], self.solid.password("bob"), "not belong"),
                                       (["--client-id", login["client_id"]], "wrong", "refused the client's id")]:
            ended = self.log_in("alice", file, *options, secret=secret)
            self.assertEqual((ended.returncode, file.exists()), (1, False))
            self.assertIn(cause, ended.stderr)

        outdated = self.files["alice"].read_text().replace(login["client_secret"], "outdated")
        file.write_text(outdated, encoding="utf-16")
        kept = self.log_in("alice", file, "--client-id", login["client_id"], secret=login["client_secret"])
        self.assertEqual(kept.returncode, 0, kept.stderr)
        self.assertEqual(self.query(self.notes, "--login-file", file).names, NOTES)

    def test_each_user_reads_what_is_shared_with_them_and_the_cache_tells_nobody_else(self):
        cache = ["--cache", self.folder / "cache"]
        alice = self.query(self.notes, *cache, "--login-file", self.files["alice"])
        self.assertEqual((alice.names, alice.stats["complete"], alice.stderr), (NOTES, True, ""))
        bob = self.query(self.notes, *cache, "--login-file", self.files["bob"])
        self.assertEqual((bob.names, bob.stats["complete"]), (["for bob", "public"], False))
        self.assertIn("403", bob.stderr)
        nobody = self.query(self.notes, *cache)
        self.assertEqual((nobody.names, nobody.stats["complete"]), (["public"], False))
        self.assertIn("401", nobody.stderr)
        self.assertNotEqual(bob.stats["incomplete_because"], nobody.stats["incomplete_because"])
        stored = b"".join(file.read_bytes() for file in (self.folder / "cache").iterdir())
        self.assertNotIn(b'"diary"', stored)

    def test_of_two_logins_on_one_server_each_reads_its_own_pod(self):
        note = self.solid.put("bob/plan.ttl", '<#it> <urn:test:text> "plan" .')
        both = self.query("SELECT ?text { ?it <urn:test:text> ?text }", "--seed", note,
                          "--seed", self.solid.url + "/alice/notes/diary.ttl",
                          "--login-file", self.files["alice"], "--login-file", self.files["bob"])
        self.assertEqual(both.names, ["diary", "plan"])

    def test_a_proof_fits_however_the_url_is_spelled(self):
        self.solid.put("alice/odd/a@b (ü),~.ttl", '<#it> <urn:test:text> "odd" .')
        for name in "a%40b%20(%C3%BC)%2C~.ttl", "a@b%20(ü),~.ttl", "a%40b%20%28%c3%bc%29%2c%7e.ttl?page=1":
            ended = self.query("SELECT ?text { ?it <urn:test:text> ?text }", "--login-file", self.files["alice"],
                               "--seed", f"{self.solid.url}/alice/odd/{name}")
            self.assertEqual(ended.names, ["odd"], ended.stderr)

    def test_a_query_outlasts_its_token(self):
        count = 4 * (TOKEN_LIFETIME + 2)
        for i in range(count):
            self.solid.put(f"alice/many/{i}.ttl", f"<> <urn:test:number> {i} .")
        contains = "<http://www.w3.org/ns/ldp#contains>"
        text = f"SELECT ?n {{ <{self.solid.url}/alice/many/> {contains} / <urn:test:number> ?n }}"
        ended = self.query(text, "--host-rate", "4", "--login-file", self.files["alice"])
        self.assertEqual((len(ended.names), ended.stats["complete"]), (count, True))
        # Besides the notes: their container, the profile, the issuer's configuration, and a token every three seconds.
        self.assertGreaterEqual(ended.stats["requests"], count + 3 + 2)

    def test_the_daemon_keeps_users_apart_and_replaces_an_expired_token(self):
        self.serve("--log-level", "debug")
        connect = ["--connect", self.daemon.address]
        for user, notes in [("alice", NOTES), ("bob", NOTES[1:]), (None, NOTES[2:])]:
            logins = ["--login-file", self.files[user]] if user else []
            self.assertEqual(self.query(self.notes, *connect, *logins).names, notes)
        time.sleep(TOKEN_LIFETIME)
        self.assertEqual(self.query(self.notes, *connect, "--login-file", self.files["alice"]).names, NOTES)
        log = self.daemon.log_file.read_text()
        self.assertNotIn(self.login_of("alice")["client_secret"], log)
        self.assertNotIn("eyJ", log)  # How every token and proof begins.

    def test_a_worker_logs_in(self):
        self.open_cluster()
        # The names decide which node the server's host belongs to, so workers join until one has it.
        for name in (f"worker{i}" for i in range(40)):
            worker, = self.join(name)
            self.assertEqual(self.connect().ask(self.notes, logins=[self.login_of("alice")])[0], NOTES)
            if self.daemon.metric(f'wend_node_documents_total{{node="{name}"') > 0:
                return
            worker.terminate()
            self.await_workers(0)
        self.fail("no worker fetched from the pod")
