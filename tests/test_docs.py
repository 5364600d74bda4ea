"""The manual says what the code does."""

import doctest
import inspect
import re
from pathlib import Path

import pytest

import fdi_edu as fdi
from fdi_edu.course import glossary

ROOT = Path(__file__).parents[1]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_examples_of_the_reference_run():
    result = doctest.testfile(str(ROOT / "docs/reference.md"), False, encoding="utf-8")
    assert result.attempted > 30
    assert result.failed == 0


def test_every_public_name_is_documented():
    modules = [value for name in fdi.__all__ if inspect.ismodule(value := getattr(fdi, name))]
    names = {name for module in [fdi, *modules] for name in module.__all__}
    assert names - set(fdi.labs.CATALOGUE) - set(re.findall(r"\w+", page("reference.md"))) == set()
    assert set(fdi.labs.CATALOGUE) <= set(re.findall(r"`(\w+)`", page("teaching.md")))


def test_the_table_of_settings_is_complete_and_has_the_defaults():
    rows = dict(re.findall(r"^\| `(\w+Monitor)` \| `(\w+=[^`]*)`", page("reference.md"), re.M))
    assert set(rows) == {name for name in fdi.__all__ if name.endswith("Monitor")}
    for name, settings in rows.items():
        assert eval(f"dict(alpha=0.01, {settings})") == getattr(fdi, name)().get_params()


def test_the_presets_to_project_exist():
    moments = re.findall(r'fdi\.labs\.(\w+)\("([^"]+)"\)', page("teaching.md"))
    assert len(moments) >= 17
    assert [each for each in moments if each[1] not in fdi.labs.CATALOGUE[each[0]].presets] == []


@pytest.mark.parametrize(
    "path", [ROOT / "README.md", glossary(), *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere(path):
    targets = re.findall(r"\]\((?!http)([^)#]+)", path.read_text(encoding="utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []
