#!/usr/bin/env python3
"""CPU for each request and peak memory of wend's fetcher alone, beside a bare libcurl loop, against nginx."""

import argparse
import contextlib
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import harness

CONFIGURATION = """
daemon off; master_process off; pid pid; events {}
http {
  client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
  access_log off; default_type text/turtle; keepalive_requests 10000000;
  server { listen 127.0.0.1:%d; location / { return 200 "%s"; } }
}
"""


@contextlib.contextmanager
def nginx() -> Iterator[str]:
    """Answers every URL of the origin that it gives with 1 kB of Turtle."""
    with tempfile.TemporaryDirectory() as folder, socket.socket() as reservation:
        reservation.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        reservation.bind(("127.0.0.1", 0))
        port = reservation.getsockname()[1]
        Path(folder, "nginx.conf").write_text(CONFIGURATION % (port, "<#a> <#b> <#cdef> .\n" * 50))
        with subprocess.Popen(["/usr/sbin/nginx", "-e", "stderr", "-p", folder, "-c", "nginx.conf"]) as server:
            try:
                while server.poll() is None and not Path(folder, "pid").exists():
                    time.sleep(0.01)
                yield f"http://127.0.0.1:{port}"
            finally:
                server.terminate()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--urls", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--in-flight", default="8")
    options = parser.parse_args()
    table = []
    with nginx() as origin:
        for count in options.urls:
            urls = "".join(f"{origin}/document/{i}\n" for i in range(count))
            for title, program in ("bare libcurl", "bare_fetch"), ("wend's fetcher", "fetcher"):
                run = harness.measure([harness.built(program), options.in_flight], urls)
                table.append([f"{count:,}", title, f"{1e6 * run.cpu_seconds / count:.0f}", f"{run.mebibytes:.0f}"])
    harness.print_table(["URLs", "Client", "µs of CPU a request", "MiB"], table)


if __name__ == "__main__":
    main()
