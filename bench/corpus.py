#!/usr/bin/env python3
"""Draw every DOT and GraphML file of the corpus with no flags, and measure time, crossings and edges through nodes.

    ICCONV_CORPUS=DIR bench/corpus.py

Needs Go and Graphviz.
"""

import argparse
import statistics
import subprocess
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from typing import Any

from common import Json, build, by_neato, corpus, load_drawcheck, run

VERY_DENSE = "haskell-deps-strict.dot"


def edges_through_nodes(drawing: Json, drawcheck: Any) -> int:
    """Count the edges whose course, bends included, enters the box of a node that they do not end on."""
    at = {n["id"]: (float(n["x"]), float(n["y"])) for n in drawing["nodes"]}
    halves = {n["id"]: (float(n["width"]) / 2, float(n["height"]) / 2) for n in drawing["nodes"]}
    boxes = {v: (x - halves[v][0], y - halves[v][1], x + halves[v][0], y + halves[v][1]) for v, (x, y) in at.items()}
    count = 0
    for e in drawing["edges"]:
        if e["source"] in at and e["target"] in at:
            line = [(float(x), float(y)) for x, y in e.get("points", [at[e["source"]], at[e["target"]]])]
            others = [box for v, box in boxes.items() if v not in (e["source"], e["target"])]
            count += any(drawcheck.segment_enters_box(a, b, box) for a, b in pairwise(line) for box in others)
    return count


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    flags.add_argument("--icconv", help="a binary to use instead of building one")
    options = flags.parse_args()
    drawcheck = load_drawcheck()
    seconds: dict[str, float] = {}
    ratios: dict[str, float] = {}
    pierced = edges = overlaps = 0
    with tempfile.TemporaryDirectory() as folder:
        icconv = options.icconv or build(Path(folder))
        for row in (corpus() / "corpus/COUNTS.tsv").read_text().splitlines()[1:]:
            name, nodes, _, planar, groups = row.split("\t")[:5]
            if nodes == "-":
                continue
            path = corpus() / "corpus" / name
            started = time.perf_counter()
            subprocess.run([icconv, "-q", str(path)], stdout=subprocess.DEVNULL, check=True)
            seconds[path.name] = time.perf_counter() - started
            drawing = drawcheck.parse(run([icconv, "-q", "--graph", "1", "-Tjson", str(path)]))
            ours, _ = drawcheck.judge(drawing, readable=True, beyond_ic=True)
            overlaps += ours.get("node_overlaps", 0)
            if path.name != VERY_DENSE:
                pierced, edges = pierced + edges_through_nodes(drawing, drawcheck), edges + len(drawing["edges"])
            if path.suffix == ".dot" and planar == "no" and groups == "0":
                theirs, _ = drawcheck.judge(by_neato(path.read_text(errors="replace"), drawcheck), beyond_ic=True)
                ratios[path.name] = ours["crossings"] / theirs["crossings"]
    slowest, worst = max(seconds, key=seconds.__getitem__), max(ratios, key=ratios.__getitem__)
    print(f"{len(seconds)} files to SVG: median {statistics.median(seconds.values()):.3f} s, slowest {seconds[slowest]:.2f} s ({slowest})")
    print(f"{len(ratios)} non-planar DOT files without clusters, crossings over neato's: "
          f"median {statistics.median(ratios.values()):.2f}, worst {ratios[worst]:.2f} ({worst})")
    print(f"overlapping nodes: {overlaps}; edges through a node, without {VERY_DENSE}: {pierced} of {edges} ({pierced / edges:.2%})")


if __name__ == "__main__":
    main()
