"""The glossary, the facilitator's guide and the source map agree with the chapters."""

import re
from itertools import accumulate
from pathlib import Path

import pytest

from primer.course.pages import pages
from primer.course.stored import read_notebook

ROOT = Path(__file__).parents[2]
SOURCES = ROOT.parent / "shared" / "sources"
PROSE = {
    page.path.name: "\n\n".join(
        cell.source for cell in read_notebook(page.path).cells if cell.cell_type == "markdown"
    )
    for page in pages()
}
CHAPTERS = {page.number: page for page in pages() if page.number}
# Bold marks a term where it is defined, unless it is a sentence, a figure or plain stress.
NOT_A_TERM = re.compile(r".*[.:?]|[\d.,]+|All|which date|(\S+ ){5}.*")


def doc(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def glossary():
    entries = re.findall(r"(?m)^\*\*(.+?)\.\*\* (.*)", PROSE["glossary.ipynb"])
    return {term.lower(): re.findall(r"\]\((.+?)\)", text) for term, text in entries}


@pytest.mark.parametrize("number", CHAPTERS)
def test_the_glossary_has_each_bold_term_with_a_link_to_its_chapter(number):
    name = CHAPTERS[number].path.name
    listed = [term for term, links in glossary().items() if name in links]
    bold = re.findall(r"\*\*(.+?)\*\*", PROSE[name])
    terms = [each.lower().removesuffix("s") for each in bold if not NOT_A_TERM.fullmatch(each)]
    assert terms
    missing = [
        t for t in terms if not any(re.search(rf"\b{re.escape(t)}s?(?!\w)", e) for e in listed)
    ]
    assert missing == []


def test_the_glossary_is_in_order_and_its_chapters_use_its_terms():
    assert list(glossary()) == sorted(glossary())
    for term, links in glossary().items():
        stem = term.split()[0][:6]
        assert links and all(stem in PROSE[name].lower() for name in links), term


@pytest.mark.parametrize(
    ("plan", "length"),
    [
        ("90 minutes", 90),
        ("Half day", 240),
        ("Full day", 480),
        ("A further half day", 240),
        ("Trends and small places", 240),
    ],
)
def test_a_plan_adds_up_and_gives_each_chapter_its_minutes(plan, length):
    section = doc("teaching.md").partition(f"### {plan}\n")[2].partition("\n#")[0]
    rows = re.findall(r"(?m)^\| (\d):(\d\d) \| ?(\d*) \| (.+) \|$", section)
    starts = [60 * int(hours) + int(minutes) for hours, minutes, *_ in rows]
    assert starts == list(accumulate((int(row[2]) for row in rows[:-1]), initial=0))
    assert starts[-1] == length
    for *_, minutes, what in rows:
        if chapter := re.fullmatch(r"Chapter (\d+)", what):
            assert f"*About {minutes} minutes" in PROSE[CHAPTERS[int(chapter[1])].path.name], what


def test_the_guide_has_notes_on_every_chapter():
    headings = re.findall(r"(?m)^### (\d+)\. (.+)", doc("teaching.md"))
    assert headings == [(str(number), page.short_title) for number, page in CHAPTERS.items()]


def test_each_row_of_the_source_map_leads_to_headings_that_exist():
    text = doc("source-map.md").partition("## Where the primer departs")[0]
    rows = re.findall(r"(?m)^\| (?!Section)(.+?) \| (.+) \|$", text)
    assert len(rows) > 70
    for section, places in rows:
        links = re.findall(r"\[(.+?): (.+?)\]\(\.\./notebooks/(.+?)\)", places)
        assert links, section
        for chapter, heading, name in links:
            assert f"## {heading}" in PROSE[name].splitlines(), (section, heading)
            assert not chapter.isdigit() or int(chapter) == int(name[:2])


@pytest.mark.skipif(not SOURCES.is_dir(), reason="The sources are not beside the checkout.")
def test_the_source_map_leaves_out_no_numbered_section():
    nbdpn, fhop = (
        next(SOURCES.glob(f"{number}_*")).read_text(encoding="utf-8") for number in ("001", "004")
    )
    wanted = set(re.findall(r"(?m)^\s*(8\.[1-7](?:\.\d)?) +[A-Z]", nbdpn))
    contents = fhop.partition("TABLE OF CONTENTS")[2].partition("FIGURE 1")[0]
    for part, body in re.findall(r"(?s)<b>([IVX]+)\. (.*?)(?=<b>[IVX]+\. |\Z)", contents):
        letters = re.findall(r"(?m)^([A-E])\. ", body)
        wanted |= {f"{part}.{letter}" for letter in letters or [""]}
    assert len(wanted) == 46
    assert wanted <= set(re.findall(r"(?m)^\| (\S+) ", doc("source-map.md")))
