"""Benchmarks report ratios within one run. They are scripts; no test depends on a clock."""

import statistics
import time
import tracemalloc


def seconds(job, repeats=7):
    """Median time of `job()`, after one call to warm up."""
    job()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def peak_megabytes(job):
    """Most memory that `job()` holds at once, NumPy's arrays included."""
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def table(header, rows):
    """Print Markdown."""
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print()
