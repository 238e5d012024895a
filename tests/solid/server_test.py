"""Discovery in the pods of the real Community Solid Server."""

import unittest

from publisher import PREFIXES, ask
from solid_server import SolidServer


class RealServer(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.server = SolidServer(("fresh", "large"))
        cls.addClassCleanup(cls.server.close)

    def put_note(self, path, text):
        self.server.put(path, PREFIXES + f'<#it> a :Note ; :by <{self.server.webid(path.split("/")[0])}> ; :n {text} .')

    def notes_of(self, user):
        answer = ask(f"SELECT ?n {{ ?it a :Note ; :by <{self.server.webid(user)}> ; :n ?n }}",
                     patience=450)  # The server is slow, and the machine may be busy.
        self.assertEqual(answer.status, 0, answer.errors)
        return answer

    def test_a_fresh_pod_gives_its_public_notes_and_says_that_others_need_a_log_in(self):
        self.put_note("fresh/public/1.ttl", 1)
        self.put_note("fresh/private/2.ttl", 2)
        self.server.put("fresh/public/photo.png", "not a picture")
        self.server.share("fresh/public/")
        answer = self.notes_of("fresh")
        self.assertEqual((answer.rows, answer.causes), (["1"], ["login_required", "one_sided_links"]))
        # The profile and its container, the root, both containers and one note: not the photo, nor the README.
        self.assertEqual(answer.stats["requests"], 6, answer.errors)

    def test_a_registered_container_of_1500_is_read_whole(self):
        for n in range(1500):
            self.put_note(f"large/notes/{n}.ttl", n)
        self.server.put("large/index.ttl", PREFIXES + "[] solid:forClass :Note ; solid:instanceContainer <notes/> .")
        self.server.add_to_profile("large", "<#me> <http://www.w3.org/ns/solid/terms#publicTypeIndex> <../index.ttl> .")
        self.server.share("large/notes/")
        self.server.share("large/index.ttl")
        answer = self.notes_of("large")
        self.assertEqual(sorted(map(int, answer.rows)), list(range(1500)))
        self.assertEqual((answer.stats["requests"], answer.causes), (1503, ["one_sided_links"]))
