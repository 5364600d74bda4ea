"""Where the lessons are, and how a learner gets a copy of them."""

from pathlib import Path

from fdi_edu.core.errors import InputError


def lessons() -> list[Path]:
    """Return the lessons in order: those of a checkout, or else those that the wheel carries."""
    package = Path(__file__).parent
    for folder in (package / "notebooks", package.parent / "notebooks"):
        if found := sorted(folder.glob("[0-9][0-9]_*.ipynb")):
            return found
    raise InputError("This installation of fdi_edu has no lessons. Install it again.")


def make_folder(folder: Path) -> None:
    """Create `folder` if need be."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder, new or existing.")
    folder.mkdir(parents=True, exist_ok=True)


def write_new(path: Path, content: bytes) -> bool:
    """Write a file unless one of that name exists. Return whether it was written."""
    try:
        with path.open("xb") as file:
            file.write(content)
    except FileExistsError:
        return False
    return True


def copy_lessons(folder: Path) -> list[Path]:
    """Copy the lessons that `folder` lacks, and return the new files."""
    make_folder(folder)
    pairs = [(lesson, folder / lesson.name) for lesson in lessons()]
    return [copy for lesson, copy in pairs if write_new(copy, lesson.read_bytes())]


def trust(notebooks: list[Path]) -> None:
    """Sign our own fresh copies, so that JupyterLab shows their stored output in full."""
    import nbformat
    from nbformat.sign import NotebookNotary

    notary = NotebookNotary()
    for path in notebooks:
        notary.sign(nbformat.read(path, as_version=4))
    notary.store.close()
