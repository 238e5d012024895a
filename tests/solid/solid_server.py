"""The real Community Solid Server, on loopback only. tests/solid/install-server installs it."""

import json
import os
import socket
import subprocess
import tempfile
import unittest
import urllib.request
from pathlib import Path

HERE = Path(__file__).resolve().parent
START_PATIENCE = 400  # Seconds. It takes about 10 of CPU time.
ACL = """@prefix acl: <http://www.w3.org/ns/auth/acl#> .
<#owner> a acl:Authorization ; acl:agent <{owner}> ; {target} ; acl:mode acl:Read, acl:Write, acl:Control .
<#readers> a acl:Authorization ; {readers} ; {target} ; acl:mode acl:Read .
"""

os.environ["no_proxy"] = "*"


class SolidServer:
    """Each user has a fresh pod at `url`/USER/, in which only the root and the profile are public.

    Resources are written straight into the server's folder, which it reads anew for each request.
    """

    def __init__(self, users=("alice", "bob"), token_lifetime=600):
        installed = Path(subprocess.check_output([HERE / "install-server", "--where"], text=True).strip())
        if not (installed / "installed").exists():
            raise unittest.SkipTest("the Community Solid Server is not installed: run tests/solid/install-server")
        self.temporary = tempfile.TemporaryDirectory()
        folder = Path(self.temporary.name)
        self.root, self.log_file = folder / "pods", folder / "log"
        accounts = [{"email": self.email(user), "password": self.password(user), "pods": [{"name": user}]}
                    for user in users]
        (folder / "seed.json").write_text(json.dumps(accounts))
        package = installed / "node_modules/@solid/community-server"
        (folder / "tokens.json").write_text(json.dumps(token_settings(package, token_lifetime)))

        with socket.create_server(("127.0.0.1", 0), backlog=512) as listener, open(self.log_file, "w") as log:
            port = listener.getsockname()[1]
            self.url = f"http://localhost:{port}"  # It refuses its own tokens under any other name without TLS.
            self.process = subprocess.Popen(
                ["node", "--dns-result-order=ipv4first", "--require", HERE / "loopback.cjs", package / "bin/server.js",
                 "-c", "@css:config/file.json", folder / "tokens.json", "-f", self.root, "-p", str(port),
                 "-b", self.url + "/", "--seedConfig", folder / "seed.json", "-l", "warn"],
                env={**os.environ, "LOOPBACK_SOCKET": str(listener.fileno())}, pass_fds=[listener.fileno()],
                cwd=folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        try:
            # The request waits in the socket's queue until the server has made the pods.
            urllib.request.urlopen(self.webid(users[-1]), timeout=START_PATIENCE).close()
        except OSError as error:
            said = self.log_file.read_text()
            self.close()
            raise AssertionError(f"the Solid server did not start: {said}") from error

    def webid(self, user):
        return f"{self.url}/{user}/profile/card#me"

    @staticmethod
    def email(user):
        return f"{user}@example.org"

    @staticmethod
    def password(user):
        return f"the password of {user}"

    def put(self, path, content):
        """Writes a resource, such as "alice/notes/1.ttl", and its containers. Gives its URL."""
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).write_text(content)
        return f"{self.url}/{path}"

    def add_to_profile(self, user, turtle):
        with open(self.root / user / "profile/card$.ttl", "a") as profile:
            profile.write(f"\n{turtle}\n")

    def share(self, path, reader=None):
        """Lets one user, or else everybody, read a resource; or a container ("alice/notes/") with all in it."""
        name = "./" + path.rpartition("/")[2]
        target = f"acl:accessTo <{name}>" + (" ; acl:default <./>" if path.endswith("/") else "")
        readers = f"acl:agent <{self.webid(reader)}>" if reader else "acl:agentClass <http://xmlns.com/foaf/0.1/Agent>"
        self.put(path + ".acl", ACL.format(owner=self.webid(path.partition("/")[0]), target=target, readers=readers))

    def close(self):
        self.process.kill()
        self.process.wait()
        self.temporary.cleanup()


def token_settings(package, lifetime):
    """The server's own settings of its identity provider, with another lifetime for tokens."""
    stock = json.loads((package / "config/identity/handler/base/provider-factory.json").read_text())
    factory = next(node for node in stock["@graph"] if node.get("@type") == "IdentityProviderFactory")
    factory["config"]["ttl"]["ClientCredentials"] = lifetime
    return {"@context": stock["@context"],
            "@graph": [{"@type": "Override", "overrideInstance": {"@id": factory["@id"]},
                        "overrideParameters": {"@type": "IdentityProviderFactory", "config": factory["config"]}}]}
