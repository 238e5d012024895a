"""A pruned query whose coordinator, context nodes and dereferencer are in three processes."""

import signal

from cluster import MEMBERS, ClubWeb, ClusterTest
from support import HELD, eventually

ROLES = ("coordinator", "context_nodes", "dereferencer")


class Roles(ClusterTest):
    def setUp(self):
        super().setUp()
        self.clubs = self.own(ClubWeb())

    def on_node(self, series, node):
        return self.daemon.metric(f'{series}{{node="{node}"')

    def keep_the_daemon_busy(self):
        """The next query then goes to a worker."""
        self.begin(self.web.query(HELD)).receive("rows")

    def begin_pruned_query(self):
        self.open_cluster("--per-host", "3", settings="[web]\nmemory_cache_size = 0")
        self.nodes = {role: self.join(role, settings=f'[cluster]\nroles = ["{role}"]')[0] for role in ROLES}
        self.keep_the_daemon_busy()
        self.clubs.allow(100)
        line = self.begin(self.clubs.query, mode="adaptive")
        eventually(lambda: self.clubs.allowed == 0)
        self.assertEqual([self.on_node("wend_node_queries", role) for role in ROLES], [1, 1, 0])
        self.assertEqual([self.on_node("wend_node_[a-z_]*total", role) > 0 for role in ROLES], [False, False, True])
        return line

    def assert_pruned_and_right(self, line):
        self.clubs.allow()
        names, finished = line.answer()
        self.assertEqual(finished["ending"], "answered")
        self.assertEqual(len(names), len(set(names) & set(ClubWeb.NAMES)))
        self.assertGreaterEqual(len(names), 0.95 * len(ClubWeb.NAMES))
        self.assertLess(len(set(self.clubs.requests)), MEMBERS)

    def lose(self, role, how=signal.SIGKILL):
        line = self.begin_pruned_query()
        self.nodes[role].process.send_signal(how)
        self.await_workers(2)
        self.assert_pruned_and_right(line)

    def test_it_prunes_and_keeps_its_promise(self):
        self.assert_pruned_and_right(self.begin_pruned_query())

    def test_it_outlives_its_coordinator(self):
        self.lose("coordinator")

    def test_it_outlives_its_context_nodes(self):
        self.lose("context_nodes")

    def test_it_outlives_context_nodes_that_freeze(self):
        self.lose("context_nodes", signal.SIGSTOP)

    def test_it_outlives_its_dereferencer(self):
        self.lose("dereferencer")

    def test_a_worker_runs_a_query_over_the_daemons_void(self):
        self.web.pages["/sparql"] = (200, {"Content-Type": "application/sparql-results+json"},
                                     '{"head": {"vars": ["name"]}, "results": {"bindings": []}}')
        description = self.write("void.ttl", f"""@prefix void: <http://rdfs.org/ns/void#> .
            <urn:dataset> void:sparqlEndpoint <{self.web.origin}/sparql> ; void:uriSpace "urn:none:" .""")
        self.open_cluster("--void", description)
        self.join("a")
        busy = self.connect()
        busy.send("submit", id=1, query="SELECT * { VALUES ?x { 1 } }", credit=0)
        busy.receive("started")
        held = self.connect()
        held.send("submit", id=1, query="SELECT * { { VALUES ?x { 1 } } UNION { ?s <urn:name> ?name } }", credit=0)
        plan = held.receive("started")["plan"]
        self.assertEqual(self.on_node("wend_node_queries", "a"), 1)
        self.assertEqual(plan["patterns"][0]["datasets"], ["urn:dataset"])
