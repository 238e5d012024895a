"""A web of Linked Data to the profile of the Lehigh University Benchmark (Guo, Pan and Heflin), as the paper used.

The proportions are the benchmark's, and the random choices are made here. Terms are spelled as in Turtle.
"""

import asyncio
import contextlib
import hashlib
import random
import socket
import threading
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import cast

Triple = tuple[str, str, str]

# For each rank: how many a department has, and how many publications each has.
FACULTY = {
    "FullProfessor": ((7, 10), (15, 20)),
    "AssociateProfessor": ((10, 14), (10, 18)),
    "AssistantProfessor": ((8, 11), (5, 10)),
    "Lecturer": ((5, 7), (0, 5)),
}

# The part of the benchmark's ontology that bears on the queries.
VOCABULARY = """@prefix owl: <http://www.w3.org/2002/07/owl#> .
ub:University rdfs:subClassOf ub:Organization .
ub:Department rdfs:subClassOf ub:Organization .
ub:ResearchGroup rdfs:subClassOf ub:Organization .
ub:Employee owl:intersectionOf (ub:Person [ owl:onProperty ub:worksFor ; owl:someValuesFrom ub:Organization ]) .
ub:Student owl:intersectionOf (ub:Person [ owl:onProperty ub:takesCourse ; owl:someValuesFrom ub:Course ]) .
ub:Faculty rdfs:subClassOf ub:Employee .
ub:Lecturer rdfs:subClassOf ub:Faculty .
ub:Professor rdfs:subClassOf ub:Faculty .
ub:FullProfessor rdfs:subClassOf ub:Professor .
ub:AssociateProfessor rdfs:subClassOf ub:Professor .
ub:AssistantProfessor rdfs:subClassOf ub:Professor .
ub:UndergraduateStudent rdfs:subClassOf ub:Student .
ub:GraduateStudent rdfs:subClassOf ub:Person .
ub:GraduateCourse rdfs:subClassOf ub:Course .
ub:subOrganizationOf rdfs:domain ub:Organization ; rdfs:range ub:Organization .
ub:member rdfs:domain ub:Organization ; rdfs:range ub:Person .
ub:memberOf owl:inverseOf ub:member .
ub:worksFor rdfs:subPropertyOf ub:memberOf .
ub:advisor rdfs:domain ub:Person ; rdfs:range ub:Professor .
ub:teacherOf rdfs:domain ub:Faculty ; rdfs:range ub:Course .
ub:publicationAuthor rdfs:domain ub:Publication ; rdfs:range ub:Person .
"""


@dataclass
class Shape:
    universities: int
    opaque_names: bool = False  # Hashes, which tell nothing of what an IRI names.
    advisors_as_coauthors: bool = False  # Nearly all students publish with their advisor, and not at random.


class Generator:
    def __init__(self, origin: str, shape: Shape) -> None:
        self.origin = origin
        self.shape = shape
        self.random = random.Random(0)
        self.triples: list[Triple] = []
        self.root = f"<{origin}/universities>"
        for number in range(shape.universities):
            path = f"University{number}"
            university = self.entity(path, "University")
            self.triples.append((self.root, "rdfs:member", university))
            for department in range(self.random.randint(15, 25)):
                self.department(f"{path}/Department{department}", university)

    def entity(self, path: str, kind: str, **links: str) -> str:
        name = f"id/{hashlib.sha256(path.encode()).hexdigest()[:12]}" if self.shape.opaque_names else path
        iri = f"<{self.origin}/{name}>"
        self.triples += [(iri, "a", f"ub:{kind}"), (iri, "ub:name", f'"{path.rpartition("/")[2]}"')]
        for predicate, other in links.items():
            self.link(iri, predicate, other)
        return iri

    def link(self, subject: str, predicate: str, *others: str) -> None:
        self.triples += [(subject, f"ub:{predicate}", other) for other in others]

    def some(self, items: list[str], least: int, most: int) -> list[str]:
        return self.random.sample(items, self.random.randint(least, most))

    def department(self, path: str, university: str) -> None:
        department = self.entity(path, "Department", subOrganizationOf=university)
        members: dict[str, list[str]] = defaultdict(list)

        def add(kind: str, count: int, **links: str) -> list[str]:
            first = len(members[kind])
            members[kind] += [self.entity(f"{path}/{kind}{first + i}", kind, **links) for i in range(count)]
            return members[kind][first:]

        between = self.random.randint
        add("ResearchGroup", between(10, 20), subOrganizationOf=department)
        papers: dict[str, list[str]] = {}
        for rank, (staff, publications) in FACULTY.items():
            for teacher in add(rank, between(*staff), worksFor=department):
                self.link(teacher, "teacherOf", *add("Course", between(1, 2)), *add("GraduateCourse", between(1, 2)))
                papers[teacher] = add("Publication", between(*publications), publicationAuthor=teacher)
        professors = [teacher for teacher in papers if teacher not in members["Lecturer"]]
        for professor in professors:
            self.link(professor, "researchInterest", f'"Research{self.random.randrange(30)}"')

        for student in add("UndergraduateStudent", between(8 * len(papers), 14 * len(papers)), memberOf=department):
            self.link(student, "takesCourse", *self.some(members["Course"], 2, 4))
            if self.random.random() < 1 / 5:
                self.link(student, "advisor", self.random.choice(professors))
        for student in add("GraduateStudent", between(3 * len(papers), 4 * len(papers)), memberOf=department):
            advisor = self.random.choice(professors)
            self.link(student, "advisor", advisor)
            self.link(student, "takesCourse", *self.some(members["GraduateCourse"], 1, 3))
            with_advisor = self.random.random() < 0.97 and self.shape.advisors_as_coauthors
            for paper in self.some(papers[advisor] if with_advisor else members["Publication"], 0, 5):
                self.link(paper, "publicationAuthor", student)


@dataclass
class Web:
    root: str
    prefixes: str
    triples: list[Triple]
    requests: list[bytes]  # The paths asked for, but for /robots.txt.


def turtle_reply(text: str) -> bytes:
    body = text.encode()
    return b"HTTP/1.1 200 OK\r\nContent-Type: text/turtle\r\nContent-Length: %d\r\n\r\n%s" % (len(body), body)


def replies_of(origin: str, web: Web) -> dict[bytes, bytes]:
    """One document an entity, with its outgoing and incoming links."""
    lines: dict[str, list[str]] = defaultdict(list)
    for triple in web.triples:
        for term in triple[0], triple[2]:
            if term.startswith("<"):
                lines[term.strip("<>").removeprefix(origin)].append(" ".join(triple) + " .\n")
    lines["/vocabulary"] = [VOCABULARY]
    shuffler = random.Random(0)
    replies = {}
    for path, statements in lines.items():
        shuffler.shuffle(statements)
        replies[path.encode()] = turtle_reply(web.prefixes + "".join(statements))
    return replies


class Visit(asyncio.Protocol):
    """One connection. It reads no more of a request than its path, so that the client is what is measured."""

    def __init__(self, replies: dict[bytes, bytes], requests: list[bytes], latency: float) -> None:
        self.replies, self.requests, self.latency = replies, requests, latency
        self.unread = b""

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.transport = cast(asyncio.Transport, transport)

    def data_received(self, data: bytes) -> None:
        *heads, self.unread = (self.unread + data).split(b"\r\n\r\n")
        for head in heads:
            path = head.split(b" ", 2)[1]
            if path != b"/robots.txt":
                self.requests.append(path)
            reply = self.replies.get(path, b"HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n")
            asyncio.get_running_loop().call_later(self.latency, self.transport.write, reply)


@contextlib.contextmanager
def answering(listener: socket.socket, replies: dict[bytes, bytes], requests: list[bytes],
              latency_ms: float = 0) -> Iterator[None]:
    """Answers on the socket from another thread, and notes each path asked for."""
    loop = asyncio.new_event_loop()
    server = loop.run_until_complete(
        loop.create_server(lambda: Visit(replies, requests, latency_ms / 1000), sock=listener, backlog=1024))
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    try:
        yield
    finally:
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        server.close()
        loop.close()


@contextlib.contextmanager
def serve(shape: Shape, latency_ms: float = 0) -> Iterator[Web]:
    """Serves the web on loopback, from another thread."""
    listener = socket.create_server(("127.0.0.1", 0))
    origin = f"http://127.0.0.1:{listener.getsockname()[1]}"
    generated = Generator(origin, shape)
    prefixes = f"PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\nPREFIX ub: <{origin}/vocabulary#>\n"
    web = Web(generated.root, prefixes, generated.triples, [])
    with answering(listener, replies_of(origin, web), web.requests, latency_ms):
        yield web
