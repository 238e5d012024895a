"""Debian's Virtuoso on loopback, with a generated catalogue of products."""

import contextlib
import random
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

SETTINGS = """[Database]
DatabaseFile = virtuoso.db
[Parameters]
ServerPort = 127.0.0.1:{sql}
DisableUnixSocket = 1
NumberOfBuffers = 40000
MaxDirtyBuffers = 30000
DirsAllowed = .
[HTTPServer]
ServerPort = 127.0.0.1:{http}
ServerThreads = 10
MaxClientConnections = 10
[SPARQL]
ResultSetMaxRows = {cap}
"""
TRIPLES_A_PRODUCT = 8


def free_port() -> int:
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return int(listener.getsockname()[1])


def catalogue(triples: int) -> Iterator[str]:
    """Lines of Turtle. One product in ten is discontinued, and the others have a successor."""
    draw = random.Random(1)
    products = triples // TRIPLES_A_PRODUCT
    yield "@prefix : <http://shop.example/terms#> . @prefix p: <http://shop.example/product/> .\n"
    for number in range(products):
        fate = ":discontinued true" if number % 10 == 0 else f":successor p:{draw.randrange(products)}"
        yield (f'p:{number} a :Kind{draw.randrange(40)} ; :name "{draw.getrandbits(48):012x}" ; '
               f':label "product {number}"@en ; :price {draw.randrange(100_000) / 100:.2f} ; '
               f":stock {draw.randrange(500)} ; :maker <http://makers.example/id/{draw.randrange(2000)}> ; "
               f":page <http://pages.example/{number}> ; {fate} .\n")


@contextlib.contextmanager
def serving(triples: int, cap: int) -> Iterator[str]:
    """Gives the URL of an endpoint whose default graph is the catalogue, and which gives `cap` rows at most."""
    sql, http = free_port(), free_port()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "virtuoso.ini").write_text(SETTINGS.format(sql=sql, http=http, cap=cap))
        with open(folder / "catalogue.ttl", "w") as file:
            file.writelines(catalogue(triples))
        with subprocess.Popen(["virtuoso-t", "+foreground"], cwd=folder, stderr=subprocess.PIPE, text=True) as server:
            try:
                assert server.stderr is not None
                next(line for line in server.stderr if "Server online" in line)
                load = "EXEC=log_enable(2); DB.DBA.TTLP(file_to_string_output('catalogue.ttl'), '', 'urn:shop');"
                subprocess.run(["isql-vt", f"127.0.0.1:{sql}", "dba", "dba", load], check=True, capture_output=True)
                yield f"http://127.0.0.1:{http}/sparql?default-graph-uri=urn:shop"
            finally:
                server.kill()
