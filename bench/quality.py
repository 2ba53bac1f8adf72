#!/usr/bin/env python3
"""Measure the default layout beside neato on the benchmark graphs, and draw a contact sheet.

    ICCONV_CORPUS=DIR bench/quality.py [--sheet sheet.png]

DIR holds data/benchmark.dot, data/benchmark.jsonl and tools/drawcheck.py. Needs Go and Graphviz, and ImageMagick for the sheet.
"""

import argparse
import json
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

from common import Json, build, by_neato, corpus, load_drawcheck, run

NEATO = ["neato", "-Goverlap=false"]


def measure(icconv: str, text: str, known: Json, drawcheck: Any) -> Json:
    started = time.perf_counter()
    output = run([icconv, "-q", "-Tjson"], text)
    seconds = time.perf_counter() - started
    drawing = drawcheck.parse(output)
    ours, faults = drawcheck.judge(drawing, rac=known["ic"], readable=True, beyond_ic=not known["ic"])
    theirs, _ = drawcheck.judge(by_neato(text, drawcheck), readable=True, beyond_ic=True)
    own_area = sum(float(n["width"] * n["height"]) for n in drawing["nodes"])
    return {**known, "ours": ours, "neato": theirs, "faults": faults, "seconds": seconds, "area": ours["page_area"] / own_area}


def report(rows: list[Json]) -> None:
    def total(who: str, key: str, part: list[Json]) -> int:
        return sum(r[who][key] for r in part)

    if ic := [r for r in rows if r["ic"]]:
        fewest = sum(r["min_crossings"] for r in ic)
        print(f"{len(ic)} IC-planar graphs")
        print(f"  drawings with a fault          {sum(bool(r['faults']) for r in ic)}")
        print(f"  crossings over the fewest      {total('ours', 'crossings', ic) / fewest:.3f} (neato {total('neato', 'crossings', ic) / fewest:.2f})")
        print(f"  median stress over neato's     {statistics.median(r['ours']['stress'] / r['neato']['stress'] for r in ic):.3f}")
        angles = [statistics.median(r[who]["min_vertex_angle"] for r in ic) for who in ("ours", "neato")]
        print(f"  median smallest angle          {angles[0]:.1f} (neato {angles[1]:.1f})")
        print(f"  median page over node area     {statistics.median(r['area'] for r in ic):.1f}")
        print(f"  mean seconds, whole process    {statistics.mean(r['seconds'] for r in ic):.3f}")
    if beyond := [r for r in rows if not r["ic"]]:
        ours, theirs = total("ours", "crossings", beyond), total("neato", "crossings", beyond)
        print(f"{len(beyond)} other graphs")
        print(f"  crossings over neato's         {ours / theirs:.3f} ({ours} to {theirs})")
        print(f"  overlapping nodes              {total('ours', 'node_overlaps', beyond)}")
        print(f"  straight lines through nodes   {total('ours', 'edges_through_nodes', beyond)} of {total('ours', 'edges', beyond)}")
        print(f"  median smallest crossing angle {statistics.median(r['ours']['min_crossing_angle'] for r in beyond):.1f}")
        print(f"  median page over node area     {statistics.median(r['area'] for r in beyond):.1f}")
        print(f"  mean seconds, whole process    {statistics.mean(r['seconds'] for r in beyond):.3f}")


def report_axis(icconv: str, texts: list[str], drawcheck: Any) -> None:
    drawings = [drawcheck.parse(line) for line in run([icconv, "-q", "-K", "rac-axis", "-Tjson"], "\n".join(texts)).splitlines()]
    judged = [drawcheck.judge(d, grid=True, rac=True, axis=True) for d in drawings if d["layout"] == "rac-axis"]
    side = statistics.median(max(measured["width"], measured["height"]) for measured, _ in judged)
    print(f"rac-axis draws {len(judged)} of {len(drawings)}, {sum(bool(faults) for _, faults in judged)} with a fault; median longer side {side}")


def draw_sheet(icconv: str, texts: list[str], sheet: Path, folder: Path) -> None:
    pictures = []
    for i, text in enumerate(texts):
        for who, command in (("ours", [icconv, "-q"]), ("neato", [*NEATO, "-Gcolor=gray", "-Ncolor=gray50", "-Ecolor=gray50"])):
            pictures.append(str(folder / f"{i}-{who}.png"))
            run([*command, "-Tpng", "-o", pictures[-1]], text)
    subprocess.run(["montage", *pictures, "-tile", "4x", "-geometry", "490x330+4+4", str(sheet)], check=True)


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    flags.add_argument("--icconv", help="a binary to use instead of building one")
    flags.add_argument("--only", choices=["ic", "beyond"], help="just the IC-planar graphs, or just the others")
    flags.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth graph")
    flags.add_argument("--sheet", type=Path, help="draw some of the graphs, each beside neato's in grey")
    flags.add_argument("--pairs", type=int, default=30, help="how many to draw")
    options = flags.parse_args()
    drawcheck = load_drawcheck()
    known = [json.loads(line) for line in (corpus() / "data/benchmark.jsonl").read_text().splitlines()]
    texts = (corpus() / "data/benchmark.dot").read_text().splitlines()
    graphs = [(t, k) for t, k in zip(texts, known, strict=True) if options.only in (None, "ic" if k["ic"] else "beyond")][:: options.every]
    with tempfile.TemporaryDirectory() as folder:
        icconv = options.icconv or build(Path(folder))
        report([measure(icconv, text, facts, drawcheck) for text, facts in graphs])
        if options.only != "beyond":
            report_axis(icconv, [text for text, facts in graphs if facts["ic"]], drawcheck)
        if options.sheet:
            step = max(1, len(graphs) // options.pairs)
            draw_sheet(icconv, [text for text, _ in graphs[::step][: options.pairs]], options.sheet, Path(folder))


if __name__ == "__main__":
    main()
