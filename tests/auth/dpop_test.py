"""What a Solid server may do and the real one of tests/solid/ does not. That one checks the signatures."""

import base64
import hashlib
import json

from guarded import SELECT, Guarded, LoginTest, turtle


def claims_of(request):
    return json.loads(base64.urlsafe_b64decode(request.headers["DPoP"].split(".")[1] + "=="))


class Dpop(LoginTest):
    def setUp(self):
        super().setUp()
        self.tokens, self.nonce, self.token_type = [], None, "DPoP"
        self.pages = {}
        self.provider, self.storage, self.stranger = (self.own(Guarded(answer))
                                                      for answer in (self.provide, self.store, self.store))
        self.login = {"webid": self.provider.origin + "/ada#me", "client_id": "app", "client_secret": "s3 cret"}

    def lacks_nonce(self, request):
        return self.nonce is not None and claims_of(request).get("nonce") != self.nonce

    def provide(self, request):
        if request.path == "/ada":
            return 303, {"Location": "/profiles/ada"}, ""
        if request.path == "/profiles/ada":
            return turtle(f"""</ada#me> <http://www.w3.org/ns/solid/terms#oidcIssuer> </> ;
                                        <http://www.w3.org/ns/pim/space#storage> <{self.storage.origin}/ada/> .
                              </bob#me> <http://www.w3.org/ns/pim/space#storage> <{self.stranger.origin}/> .""")
        if request.path == "/.well-known/openid-configuration":
            issuer = self.provider.origin
            return 200, {}, json.dumps({"issuer": issuer, "token_endpoint": issuer + "/token"})
        if base64.b64decode(request.authorization.removeprefix("Basic ")) not in (b"app:s3+cret", b"app:s3%20cret"):
            return 401, {}, '{"error": "invalid_client"}'
        if self.lacks_nonce(request):
            return 400, {"DPoP-Nonce": self.nonce}, '{"error": "use_dpop_nonce"}'
        self.tokens.append(f"token{len(self.tokens)}")
        return 200, {}, json.dumps({"access_token": self.tokens[-1], "token_type": self.token_type, "expires_in": 600})

    def store(self, request):
        if request.path == "/public":
            return turtle('<> :name "public" .')
        if not self.tokens or request.authorization != "DPoP " + self.tokens[-1]:
            return 401, {}, ""
        if self.lacks_nonce(request):
            return 401, {"DPoP-Nonce": self.nonce}, ""
        return self.pages.get(request.path, [turtle(f'<> :name "{request.path}" .')]).pop(0)

    def read(self, *urls, **login):
        seeds = [option for url in urls for option in ("--seed", url)]
        return self.query(SELECT, *seeds, *self.login_file({**self.login, **login}))

    def test_the_token_goes_to_the_own_storage_and_to_named_origins_alone(self):
        urls = self.storage.origin + "/ada/a", self.stranger.origin + "/b"
        self.assertEqual(self.read(*urls).names, ["/ada/a"])
        self.assertEqual({(seen.authorization, seen.headers["DPoP"]) for seen in self.stranger.seen}, {("", None)})
        self.assert_answers(self.read(*urls, origins=[self.stranger.origin]), ["/ada/a", "/b"])

    def test_each_attempt_and_redirect_has_a_proof_of_its_own(self):
        self.pages["/ada/a"] = [(503, {}, ""), (302, {"Location": "b?page=1"}, "")]
        self.pages["/ada/b"] = [(302, {"Location": self.stranger.origin + "/public"}, "")]
        ended = self.read(self.storage.origin + "/ada/a")
        self.assert_answers(ended, ["public"])
        proofs = [claims_of(request) for request in self.storage.seen]
        self.assertEqual([proof["htu"] for proof in proofs], [f"{self.storage.origin}/ada/{name}" for name in "aab"])
        self.assertEqual(len({proof["jti"] for proof in proofs}), 3)
        token_hash = base64.urlsafe_b64encode(hashlib.sha256(b"token0").digest()).decode().rstrip("=")
        self.assertEqual({(proof["htm"], proof["ath"]) for proof in proofs}, {("GET", token_hash)})
        self.assertEqual(self.stranger.schemes(), {""})
        self.assertEqual(ended.stats["requests"], len(self.provider.seen + self.storage.seen + self.stranger.seen))

    def test_nonces_are_taken_up(self):
        self.nonce = "n-1"
        self.assert_answers(self.read(self.storage.origin + "/ada/a"), ["/ada/a"])

    def test_a_token_that_has_ended_early_is_replaced(self):
        self.serve()
        logins = {"logins": [self.login], "seeds": [self.storage.origin + "/ada/a"]}
        for _ in range(2):
            self.assertEqual(self.connect().ask("SELECT ?name { ?it ?p ?name }", **logins)[0], ["/ada/a"])
        self.assertEqual(len(self.tokens), 1)
        self.tokens.append("another")
        self.assertEqual(self.connect().ask("SELECT ?name { ?it ?p ?name }", **logins)[0], ["/ada/a"])
        self.assertEqual(len(self.tokens), 3)

    def test_a_server_that_refuses_every_token_does_not_cause_one_for_each_request(self):
        self.storage.answer = lambda _: (401, {}, "")
        ended = self.read(*(f"{self.storage.origin}/ada/{i}" for i in range(30)))
        self.assertIn("the server refused the token of " + self.login["webid"], ended.stderr)
        self.assertLess(len(self.tokens), 10)

    def test_a_failed_login_is_explained_and_costs_no_public_document(self):
        urls = self.storage.origin + "/public", self.storage.origin + "/ada/a"
        for login, token_type, cause in [({"client_secret": "s3cret"}, "DPoP", "refused the client's id or secret"),
                                         ({}, "Bearer", "not bound to a DPoP key"),
                                         ({"issuer": "http://issuer.invalid/"}, "DPoP", "its host is not among those")]:
            self.token_type = token_type
            ended = self.read(*urls, **login)
            self.assertEqual((ended.names, ended.stats["complete"]), (["public"], False))
            self.assertIn(cause, ended.stderr)
            self.assertNotIn("s3cret", ended.stderr)
        self.assertEqual(self.storage.schemes(), {""})

    def test_a_query_that_meets_no_pod_gets_no_token(self):
        self.assert_answers(self.read(self.stranger.origin + "/public"), ["public"])
        self.assertEqual(self.tokens, [])
