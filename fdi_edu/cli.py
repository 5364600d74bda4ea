"""The `fdi-edu` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

import fdi_edu
from fdi_edu import course
from fdi_edu.core.errors import InputError, counted
from fdi_edu.data.reading.contents import MOST_BYTES

DEFAULT_FOLDER = "fdi-lessons"


def parser() -> argparse.ArgumentParser:
    """Return the command line's grammar."""
    main = argparse.ArgumentParser(
        prog="fdi-edu", description="A course on data-driven fault detection and isolation."
    )
    main.add_argument("--version", action="version", version=fdi_edu.__version__)
    commands = main.add_subparsers(dest="command", required=True)
    lab = commands.add_parser(
        "lab",
        help="copy the lessons and open the first in JupyterLab",
        usage="fdi-edu lab [DIR] [JupyterLab's flags]",
        description=f"Copy the lessons into DIR (default: {DEFAULT_FOLDER}) and start JupyterLab.",
    )
    lab.add_argument("folder", metavar="DIR", type=Path, nargs="?", default=Path(DEFAULT_FOLDER))
    copy = commands.add_parser("copy", help="copy the lessons; existing files are kept")
    copy.add_argument("folder", metavar="DIR", type=Path)
    pages = commands.add_parser("export", help="write the course as HTML; existing files are kept")
    pages.add_argument("folder", metavar="DIR", type=Path)
    commands.add_parser("fetch", help="download the data of the case studies")
    return main


def split_flags(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Return our arguments and JupyterLab's: after `lab`, all from the first flag on."""
    if arguments[:1] != ["lab"] or {"-h", "--help"} & set(arguments):
        return arguments, []
    ours = next((k for k, word in enumerate(arguments) if word.startswith("-")), len(arguments))
    return arguments[:ours], arguments[ours:]


def copy(folder: Path) -> None:
    """Copy the lessons, and say what happened."""
    new = course.copy_lessons(folder)
    course.trust(new)
    kept = len(course.lessons()) - len(new)
    copied = f"Copied {counted(len(new), 'lesson')} to {folder}."
    print(copied + f" Kept {kept} already there." * bool(kept))


def export(folder: Path) -> None:
    """Write the HTML pages, and say what happened."""
    from fdi_edu.export import pages

    contents = {name: page.encode() for name, page in pages().items()}
    new = course.write_all(folder, contents)
    print(f"Wrote {counted(len(new), 'page')}. Start at {folder / 'index.html'}.")
    if kept := len(contents) - len(new):
        print(f"Kept {kept} already there. For a fresh export, name a new folder.")


def lab(folder: Path, flags: list[str]) -> None:
    """Run JupyterLab in `folder`. Its token and its loopback address stay as Jupyter sets them."""
    from jupyterlab.labapp import LabApp

    # An upload is one message, and by default Jupyter drops those over 10 MB without a word.
    LabApp.serverapp_config["tornado_settings"] = {"websocket_max_message_size": 2 * MOST_BYTES}
    first = course.lessons()[0].name
    LabApp.launch_instance(
        [
            f"--ServerApp.root_dir={folder.resolve()}",
            f"--LabApp.default_url=/lab/tree/{first}",
            *flags,
        ]
    )


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return the exit status."""
    ours, flags = split_flags(list(sys.argv[1:] if arguments is None else arguments))
    options = parser().parse_args(ours)
    try:
        if options.command == "fetch":
            fdi_edu.data.fetch()
            print("All the data is on this machine.")
        elif options.command == "export":
            export(options.folder)
        else:
            copy(options.folder)
        if options.command == "lab":
            lab(options.folder, flags)
    except (InputError, OSError) as error:
        print(f"fdi-edu: {error}", file=sys.stderr)
        return 1
    return 0
