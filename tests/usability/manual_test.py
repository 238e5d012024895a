"""The manual's links lead somewhere, and the README leads to every page."""

import re
import unittest

from support import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]


def prose_of(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE)


def links_of(page):
    """The file and the anchor of each link that stays in the project."""
    for target in re.findall(r"\]\(([^):]+)\)", prose_of(page)):
        path, _, anchor = target.partition("#")
        yield (page.parent / path).resolve() if path else page.resolve(), anchor


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


class Manual(unittest.TestCase):
    def test_each_link_leads_to_a_file_and_each_anchor_to_a_heading(self):
        for page in PAGES:
            for file, anchor in links_of(page):
                with self.subTest(page=page.name, link=f"{file.name}#{anchor}"):
                    self.assertTrue(file.exists())
                    if anchor:
                        self.assertIn(anchor, anchors_of(file))

    def test_the_readme_links_to_every_other_page(self):
        linked = {file for file, _ in links_of(PAGES[0])}
        self.assertEqual([page.name for page in PAGES[1:] if page.resolve() not in linked], [])
