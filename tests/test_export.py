import re

import nbformat
import pytest
from bs4 import BeautifulSoup

from fdi_edu import cli, course
from fdi_edu.labs import CATALOGUE


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert cli.main(["export", str(folder)]) == 0
    return {path.name: BeautifulSoup(path.read_bytes(), "html.parser") for path in folder.iterdir()}


def test_pages_link_to_each_other_and_need_nothing_else(site):
    assert len(site) == len(course.lessons()) + 2
    assert {a["href"] for a in site["index.html"]("a")} == set(site)
    for page in site.values():
        targets = {a["href"].partition("#")[0] for a in page("a") if "://" not in a["href"]}
        assert targets - {""} <= set(site)
        assert not page(["script", "link"])
        assert all(img["src"].startswith("data:") and img["alt"] for img in page("img"))


def test_every_lab_and_figure_is_shown(site):
    captions = "\n".join(caption.text for page in site.values() for caption in page("figcaption"))
    assert all(f"Lab: {lab.title}\nVerdict:" in captions for lab in CATALOGUE.values())
    for path in course.lessons():
        outputs = [o for cell in nbformat.read(path, 4).cells for o in cell.get("outputs", [])]
        pictures = [output for output in outputs if "image/png" in output.get("data", {})]
        assert len(site[f"{path.stem}.html"]("img")) == len(pictures)


def test_no_maths_or_markdown_is_left_raw(site):
    for name, page in site.items():
        prose = "".join(s for s in page.main.strings if not s.find_parent(["pre", "code", "style"]))
        assert re.findall(r".{0,20}(?:\$|\\[a-zA-Z]|\*\*|\]\().{0,20}", prose) == [], name
        assert not any("&" in formula.text for formula in page("math")), name
    assert site["03_detection.html"]("math", display="block")


def test_nothing_is_overwritten(tmp_path, capsys):
    (tmp_path / "index.html").write_text("mine")
    assert cli.main(["export", str(tmp_path)]) == 0
    assert (tmp_path / "index.html").read_text() == "mine"
    assert "Kept 1 already there" in capsys.readouterr().out
