"""Time and memory of each lesson, run from top to bottom in a new kernel. For Linux and macOS."""

import sys
import time
from tempfile import TemporaryDirectory

import nbformat
from nbclient import NotebookClient

from fdi_edu.course import lessons
from tests.benchmarks.timing import table

PEAK = "import resource; print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
BYTES = 1 if sys.platform == "darwin" else 1024  # in that figure's unit
MOST_SECONDS, MOST_MEGABYTES = 30, 500


def measure(cells):
    """Seconds, the kernel's start included, and the most memory that the kernel ever held."""
    notebook = nbformat.v4.new_notebook(cells=[*cells, nbformat.v4.new_code_cell(PEAK)])
    start = time.perf_counter()
    with TemporaryDirectory() as folder:
        NotebookClient(notebook, kernel_name="python3").execute(cwd=folder)
    return time.perf_counter() - start, int(notebook.cells[-1].outputs[0].text) * BYTES / 1e6


if __name__ == "__main__":
    imports = nbformat.v4.new_code_cell("import matplotlib.pyplot, fdi_edu.labs")
    results = {"imports alone": measure([imports])}
    results |= {path.stem: measure(nbformat.read(path, 4).cells) for path in lessons()}
    base = results["imports alone"][0]
    rows = [[n, f"{s:.0f} s", f"{s / base:.1f}×", f"{mb:.0f} MB"] for n, (s, mb) in results.items()]
    table(["Lesson", "Time", "Of the imports'", "Peak memory"], rows)
    over = [n for n, (s, mb) in results.items() if s > MOST_SECONDS or mb > MOST_MEGABYTES]
    print(f"Over {MOST_SECONDS} s or {MOST_MEGABYTES} MB: {', '.join(over) or 'none'}.")
