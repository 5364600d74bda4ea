import pytest
from jupyterlab.labapp import LabApp

from fdi_edu import cli, course


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))


def test_copy_never_overwrites(tmp_path, capsys):
    assert cli.main(["copy", "my lessons"]) == 0
    first, second, *_ = sorted((tmp_path / "my lessons").iterdir())
    first.write_text("my work")
    second.unlink()
    assert cli.main(["copy", "my lessons"]) == 0
    assert first.read_text() == "my work"
    assert second.read_bytes() == course.lessons()[1].read_bytes()
    assert "Copied 1 lesson " in capsys.readouterr().out


def test_a_file_in_the_way(tmp_path, capsys):
    (tmp_path / "taken").write_text("mine")
    assert cli.main(["copy", "taken"]) == 1
    assert "Name a folder" in capsys.readouterr().err


@pytest.mark.parametrize(("words", "folder"), [([], "fdi-lessons"), (["here"], "here")])
def test_lab_passes_flags_on_and_adds_only_its_own_two(tmp_path, monkeypatch, words, folder):
    launched = []
    monkeypatch.setattr(LabApp, "launch_instance", launched.extend)
    assert cli.main(["lab", *words, "--port", "9000"]) == 0
    assert launched == [
        f"--ServerApp.root_dir={(tmp_path / folder).resolve()}",
        "--LabApp.default_url=/lab/tree/00_start_here.ipynb",
        "--port",
        "9000",
    ]
