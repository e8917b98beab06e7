import re
import runpy

from support import ROOT

PAGES = [*ROOT.glob("README*.md"), *(ROOT / "docs").rglob("*.md"), *(ROOT / "examples").rglob("*.md")]


def test_the_generated_pages_and_examples_are_up_to_date():
    generated = runpy.run_path(str(ROOT / "tools/generate_docs.py"))["from_code"]()
    stale = [name for name, text in generated.items() if (ROOT / name).read_text(encoding="utf-8") != text]
    assert stale == [], "run `make docs`"
    assert len(list((ROOT / "examples/checks").iterdir())) == sum(name.startswith("examples/") for name in generated)


def test_every_link_leads_somewhere_and_the_readme_lists_every_page():
    targets = {
        page: {
            (page.parent / link).resolve() for link in re.findall(r"\]\((?!\w+:|#)([^)#]+)", page.read_text("utf-8"))
        }
        for page in PAGES
    }
    assert [(page.name, link.name) for page, links in targets.items() for link in links if not link.exists()] == []
    assert set((ROOT / "docs").rglob("*.md")) <= targets[ROOT / "README.md"]
