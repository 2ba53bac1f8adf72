#!/usr/bin/env python3
"""Measure the readable layout's pages beside dot's.

    ICCONV_CORPUS=DIR bench/pages.py [FILE...]

The files default to data/north-dags.dot and corpus/dot/terraform-hashi.dot in DIR. Needs Go and Graphviz.
"""

import argparse
import json
import re
import statistics
import tempfile
from pathlib import Path

from common import build, corpus, run


def page_areas(drawn: str) -> list[float]:
    """The area of each graph in positioned DOT, whose first bb is its own."""
    areas = []
    for graph in re.split(r"^(?:strict )?(?:di)?graph\b", drawn, flags=re.MULTILINE):
        if box := re.search(r'\bbb="([^"]*)"', graph):
            left, bottom, right, top = map(float, box[1].split(","))
            areas.append((right - left) * (top - bottom))
    return areas


def report(icconv: str, path: Path) -> None:
    ours = page_areas(run([icconv, "-q", "-K", "readable", "-Tdot", str(path)]))
    theirs = page_areas(run(["dot", "-q", "-Tdot", str(path)]))
    ratios = [a / b for a, b in zip(ours, theirs, strict=True)]
    drawings = [json.loads(line) for line in run([icconv, "-q", "-K", "readable", "-Tjson", str(path)]).split("\n") if line]
    crossings = sum(len(drawing["crossings"]) for drawing in drawings)
    print(f"{path.name}: {len(ratios)} graphs, area over dot, median {statistics.median(ratios):.2f}, most {max(ratios):.2f}; {crossings} crossings")


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    flags.add_argument("file", nargs="*", type=Path, help="a DOT file with one graph or several")
    flags.add_argument("--icconv", help="a binary to use instead of building one")
    options = flags.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        icconv = options.icconv or build(Path(folder))
        for path in options.file or [corpus() / "data/north-dags.dot", corpus() / "corpus/dot/terraform-hashi.dot"]:
            report(icconv, path)


if __name__ == "__main__":
    main()
