#!/usr/bin/env python3
"""Draw directed graphs with the flow layout and with dot, and compare what a reader sees.

    ICCONV_CORPUS=DIR bench/flow.py [north] [diagrams] [ortho] [large]

Needs Go and Graphviz. Both programs get the same font. Times are for SVG, one process a file.
"""

import argparse
import importlib
import json
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from common import Json, build, corpus

FONT = [f"-{kind}fontname=Arial" for kind in "GNE"]
FAULTS = ("against", "ranks", "overlaps", "through", "strays", "merged", "clashes")
Inputs = dict[str, bytes]


def north() -> Inputs:
    graphs = re.split(rb"(?m)^(?=digraph)", (corpus() / "data/north-dags.dot").read_bytes())
    return {f"north {i}": text for i, text in enumerate(g for g in graphs if g.startswith(b"digraph"))}


def digraphs(*folders: str) -> Inputs:
    paths = sorted(p for folder in folders for p in (corpus() / folder).rglob("*") if p.suffix in (".dot", ".gv"))
    return {p.stem: p.read_bytes() for p in paths if re.search(rb"(?mi)^\s*(strict\s+)?digraph", p.read_bytes())}


def dependencies(nodes: int, most: int) -> bytes:
    """Each package needs up to `most` earlier ones, the much-needed more often."""
    rng, needed, lines = random.Random(nodes), [0], []
    for v in range(1, nodes):
        needs = {rng.choice(needed) if rng.random() < 0.5 else rng.randrange(v) for _ in range(rng.randint(1, most))}
        lines += [f"p{v} -> p{u};" for u in sorted(needs)]
        needed += [v, *sorted(needs)]
    return ("digraph {\n" + "\n".join(lines) + "\n}\n").encode()


def cost(command: list[str], text: bytes) -> Json:
    """Wall and processor seconds, and megabytes."""
    with tempfile.TemporaryFile() as source:
        source.write(text)
        source.seek(0)
        start = time.perf_counter()
        child = subprocess.Popen(command, stdin=source, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        usage = os.wait4(child.pid, 0)[2]
    return {"wall": time.perf_counter() - start, "cpu": usage.ru_utime + usage.ru_stime, "mb": usage.ru_maxrss / 1024}


def judge(command: list[str], positioned: str, text: bytes) -> Json | None:
    check = importlib.import_module("diagramcheck")
    drawn = subprocess.run([*command, *FONT, positioned], input=text, capture_output=True, check=False).stdout
    return check.measure(check.load(drawn)) | cost([*command, *FONT, "-Tsvg"], text) if drawn else None


def compare(title: str, inputs: Inputs, command: list[str], known: dict[str, Json | None], each: bool) -> None:
    pairs: dict[str, tuple[Json, Json]] = {}
    for name, text in inputs.items():
        if name not in known:
            known[name] = judge(["dot"], "-Tjson", text)
        ours, theirs = judge(command, "-Tdot", text), known[name]
        if ours and theirs:
            pairs[name] = ours, theirs
        else:
            print(f"{name}: left out, as {'icconv' if theirs else 'dot'} drew nothing")
    for name, (a, b) in pairs.items() if each else ():
        faults = " ".join(f"{k} {a[k]}/{b[k]}" for k in ("crossings", *FAULTS) if a[k] or b[k])
        print(f"  {name:36} area {area(a) / area(b):.2f} fit {a['fit'] / b['fit']:.2f} turning {a['turning']:3.0f} {faults}")
    report(title, list(pairs.values()))


def area(drawing: Json) -> float:
    return float(drawing["width"] * drawing["height"])


def report(title: str, pairs: list[tuple[Json, Json]]) -> None:
    def both(name: str, figure: Callable[[list[Json]], float]) -> None:
        ours, theirs = figure([a for a, _ in pairs]), figure([b for _, b in pairs])
        print(f"  {name:28}{ours:10.6g}{theirs:10.6g}" + (f"{ours / theirs:8.2f}" if theirs else ""))

    def total(key: str) -> None:
        both(key, lambda side: round(float(sum(d[key] for d in side)), 2))

    def angle(name: str, share: float) -> None:
        def at_share(side: list[Json]) -> float:
            angles = sorted(a for d in side for a in d["angles"]) or [0]
            return float(angles[int(share * len(angles))])
        both(name, at_share)

    print(f"{title + f', {len(pairs)} graphs':30}{'icconv':>10}{'dot':>10}{'ratio':>8}")
    for key in ("crossings", *FAULTS, "labels", "wall", "cpu"):
        total(key)
    angle("median angle", 0.5)
    angle("tenth percentile angle", 0.1)
    both("median turning", lambda side: statistics.median(float(d["turning"]) for d in side))
    both("mean fit", lambda side: round(statistics.mean(float(d["fit"]) for d in side), 3))
    for name, ratios in (("crossings", [a["crossings"] / b["crossings"] for a, b in pairs if b["crossings"]]),
                         ("area", [area(a) / area(b) for a, b in pairs]), ("fit", [a["fit"] / b["fit"] for a, b in pairs])):
        print(f"  {name + ', median and mean ratio':38}{statistics.median(ratios):10.2f}{statistics.mean(ratios):8.2f}")


def large(command: list[str]) -> None:
    for most in (4, 6):
        for nodes, program in ((600, ["dot"]), (600, command), (6000, command)):
            spent = cost([*program, "-Tsvg"], dependencies(nodes, most))
            print(f"{nodes} nodes that need up to {most}, {Path(program[0]).name}: {spent['wall']:.2f} s, {spent['mb']:.0f} MB")


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    flags.add_argument("sets", nargs="*", default=["north", "diagrams", "ortho", "large"])
    flags.add_argument("--icconv", help="a binary to use instead of building one")
    flags.add_argument("--each", action="store_true", help="print a line for each graph")
    flags.add_argument("--skip", default="^$", help="leave out the graphs whose names match")
    flags.add_argument("--cache", type=Path, help="a file that keeps dot's figures, times included, between runs")
    options = flags.parse_args()
    sys.dont_write_bytecode = True
    sys.path.append(str(corpus() / "tools"))
    known = json.loads(options.cache.read_text()) if options.cache and options.cache.exists() else {}
    with tempfile.TemporaryDirectory() as folder:
        command = [options.icconv or build(Path(folder)), "-Kflow"]
        for title, inputs in (("north", north()), ("diagrams", digraphs("diagrams", "corpus")), ("ortho", digraphs("diagrams"))):
            if title in options.sets:
                kept = {name: text for name, text in inputs.items() if not re.search(options.skip, name)}
                compare(title, kept, [*command, "--edges=ortho"] if title == "ortho" else command, known, options.each)
        if "large" in options.sets:
            large(command)
    if options.cache:
        options.cache.write_text(json.dumps(known))


if __name__ == "__main__":
    main()
