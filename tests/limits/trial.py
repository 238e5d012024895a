"""Tries the limits of docs/limits.md on the real program, under a cap on memory and on time."""

import functools
import json
import resource
import socket
import subprocess
import time

from support import LOOPBACK_ONLY, PATIENCE, WEND, Answer, DaemonTest, capped

KIB = 1 << 10
MIB = 1 << 20
GIB = 1 << 30
FOR_LARGE_INPUT = 3 * PATIENCE


def either_side_of(limit, step=1):
    """Runs a test afresh with the limit and with one step more, and tells it whether that size is within."""
    def decorate(test):
        @functools.wraps(test)
        def twice(self):
            for size in (limit, limit + step):
                with self.subTest(size=size):
                    test(self, size, size == limit)
                self.doCleanups()
                self.setUp()
        return twice
    return decorate


def numbered(count, pattern, separator=" "):
    """The pattern so many times, with "$" as the number of each time and "^" as that of the next."""
    return separator.join(pattern.replace("$", str(i)).replace("^", str(i + 1)) for i in range(count))


def allow_many_files():
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))


def command(*arguments, memory=GIB):
    return capped([WEND, *map(str, arguments)], memory)


def wend(*arguments, input="", memory=GIB):
    return subprocess.run(command(*arguments, memory=memory), input=input, capture_output=True, text=True,
                          timeout=FOR_LARGE_INPUT)


class Stopwatch:
    """For showing that something was waited for. No test asserts that anything is quick."""

    def __init__(self):
        self.began = time.monotonic()

    @property
    def seconds(self):
        return time.monotonic() - self.began


class MuteHost:
    """Takes any number of connections, and answers none."""

    def __init__(self):
        allow_many_files()
        self.listener = socket.create_server(("127.0.0.1", 0), backlog=socket.SOMAXCONN)
        self.listener.setblocking(False)
        self.address = "127.0.0.1:%d" % self.listener.getsockname()[1]
        self.accepted = []

    def connections(self):
        try:
            while True:
                self.accepted.append(self.listener.accept()[0])
        except BlockingIOError:
            return len(self.accepted)

    def close(self):
        for each in [self.listener, *self.accepted]:
            each.close()


class LimitTest(DaemonTest):
    def query_arguments(self, text, *options):
        return ["query", self.write("query.rq", self.web.query(text)), *LOOPBACK_ONLY, *options]

    def query(self, text, *options):
        stats = self.folder / "stats.json"
        ended = wend(*self.query_arguments(text, "--stats", stats, *options))
        self.assertIn(ended.returncode, range(4), ended.stderr)
        rows = sorted(ended.stdout.replace('"', "").splitlines()[1:])
        return Answer(ended.returncode, rows, ended.stderr, json.loads(stats.read_text()))

    def start_query(self, text, *options, **streams):
        """Leaves it running until the test ends."""
        process = self.enterContext(subprocess.Popen(command(*self.query_arguments(text, *options)),
                                                     **{"stdout": subprocess.DEVNULL, **streams}))
        self.addCleanup(process.kill)
        return process

    def list(self, *paths):
        """Makes these the documents whose names the query NAMES asks for."""
        self.web.pages["/start"] = "".join(f"<> :lists <{path}> .\n" for path in paths)

    def assert_asked(self, query, within, limit, memory=GIB):
        """The query is true over one triple, read as a file alone and as the start of a traversal."""
        loop = self.write("loop.nt", "<urn:a> <urn:p> <urn:a> .")
        for reach in ("none", "plan"):
            ended = wend("query", "--data", loop, "--reach", reach, *LOOPBACK_ONLY, input=query, memory=memory)
            self.assertEqual((ended.returncode, ended.stdout), (0, "true\n") if within else (2, ""), ended.stderr)
            self.assertEqual(f"limit of {limit}" in ended.stderr, not within, ended.stderr)
            self.assertLess(len(ended.stderr), 1000)

    def assert_verdict(self, answer, within, cause):
        """Within a limit nothing is said. Past it, the answer is marked incomplete and the cause is named."""
        self.assertEqual(answer.complete, within, answer.errors)
        if within:
            self.assertEqual((answer.status, answer.errors), (0, ""))
        else:
            self.assertIn(cause, answer.errors)
