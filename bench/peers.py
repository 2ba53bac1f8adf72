#!/usr/bin/env python3
"""Time icconv beside its peers, in one run, and print the ratios.

    bench/peers.py [SECTION...]

Needs Go, g++, GNU time, Graphviz, Boost Graph and planarity
(Debian: g++ time graphviz libboost-graph-dev planarity).
"""

import argparse
import math
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from common import ROOT, build, corpus, run

Edges = Iterable[tuple[int, int]]


@dataclass
class Cost:
    seconds: float
    megabytes: float
    processor: float

    def __str__(self) -> str:
        return f"{self.seconds:8.3f} s {self.processor:8.2f} s of CPU {self.megabytes:6.0f} MB"


@dataclass
class Bench:
    icconv: str
    folder: Path

    def cost(self, *command: str | Path, runs: int = 3) -> Cost:
        """The median time and the peak memory of a whole process."""
        report, seconds = self.folder / "time.txt", []
        for _ in range(runs):
            started = time.perf_counter()
            # Boost's recursion needs a deep stack.
            done = subprocess.run(["prlimit", "--stack=unlimited", "time", "-o", report, "-f", "%U %S %M", *command], stdout=subprocess.DEVNULL)
            seconds.append(time.perf_counter() - started)
            if done.returncode not in (0, 1):
                raise RuntimeError(f"{command} ended with {done.returncode}")
        user, system, kilobytes = map(float, report.read_text().split()[-3:])
        return Cost(statistics.median(seconds), kilobytes / 1024, user + system)

    def ours(self, *arguments: str | Path, runs: int = 3) -> Cost:
        return self.cost(self.icconv, "-q", *arguments, runs=runs)

    def generate(self, name: str, *family: str | int) -> Path:
        path = self.folder / name
        if not path.exists():
            run([self.icconv, "gen", "-q", *map(str, family), "-o", str(path)])
        return path

    def write_dot(self, name: str, edges: Edges) -> Path:
        path = self.folder / name
        path.write_text("graph {\n" + "".join(f"{u} -- {v}\n" for u, v in edges) + "}\n")
        return path


def straight(b: Bench) -> None:
    """-K straight from sparse6 to JSON, on random maximal planar graphs"""
    boost = b.folder / "boost_draw"
    subprocess.run(["g++", "-O2", "-DNDEBUG", "-w", "-o", boost, ROOT / "bench/boost_draw.cpp"], check=True)
    for n in (10_000, 100_000, 1_000_000):
        rotation = b.generate(f"{n}.yaml", "triangulation", n).read_text().splitlines()
        lists = [line.strip().removesuffix("]").split(": [") for line in rotation if line.startswith("  ")]
        adjacency = b.folder / "adjacency.txt"
        # Sorted, so that no program is handed the embedding.
        adjacency.write_text(f"N={n}\n" + "".join(f"{v}: {' '.join(sorted(around.split(', '), key=int))} -1\n" for v, around in lists))
        runs = 3 if n < 1_000_000 else 1
        ours = b.ours("-K", "straight", "-Tjson", b.generate(f"{n}.s6", "triangulation", n), runs=runs)
        print(f"{n:>9} icconv    {ours}")
        for name, theirs in (("planarity", b.cost("planarity", "-s", "-q", "-p", adjacency, b.folder / "embedding.txt", runs=runs)),
                             ("Boost", b.cost(boost, adjacency, runs=runs))):
            print(f"{'':9} {name:9} {theirs}   icconv takes {ours.seconds / theirs.seconds:.2f} of its time")


def growth(name: str, small: Cost, large: Cost) -> None:
    print(f"{name:17} {small} {large}   x{large.seconds / small.seconds:4.1f} time x{large.megabytes / small.megabytes:4.1f} memory")


def formats(b: Bench) -> None:
    """each reader and writer under -K straight, at 10,000 and 100,000 vertices"""
    graphs = [b.generate(f"{n}.s6", "triangulation", n) for n in (10_000, 100_000)]
    for name in ("dot", "graphml", "yaml", "json", "ipe", "svg", "pdf", "png", "cmapx"):
        growth(f"write {name}", *(b.ours("-K", "straight", g, "-o", g.with_suffix(f".out.{name}"), runs=1) for g in graphs))
    for name in ("dot", "graphml"):
        plain = [g.with_suffix(f".{name}") for g in graphs]
        for g, path in zip(graphs, plain, strict=True):
            run([b.icconv, "-q", "-K", "keep", str(g), "-o", str(path)])
        growth(f"read bare {name}", *(b.ours("-K", "straight", "-Tjson", path, runs=1) for path in plain))
    for name in ("dot", "graphml", "yaml", "json", "ipe"):
        growth(f"read {name}", *(b.ours("-K", "straight", "-Tjson", g.with_suffix(f".out.{name}"), runs=1) for g in graphs))


def shapes(b: Bench) -> None:
    """-K straight from DOT to JSON on awkward shapes, at 50,000 and 500,000 vertices"""
    makers: dict[str, Callable[[int], Edges]] = {
        "path": lambda n: ((v, v + 1) for v in range(n)),
        "star": lambda n: ((0, v) for v in range(1, n)),
        "one huge face": lambda n: ((v, (v + 1) % n) for v in range(n)),
        "two hubs": lambda n: ((hub, v) for hub in (0, 1) for v in range(2, n)),
        "deep nesting": lambda n: ((v, w) for v in range(n // 3 * 3) for w in (v // 3 * 3 + (v + 1) % 3, v + 3)),
        "many triangles": lambda n: ((v, v // 3 * 3 + (v + 1) % 3) for v in range(n // 3 * 3)),
    }
    for name, make in makers.items():
        growth(name, *(b.ours("-K", "straight", "-Tjson", b.write_dot("shape.dot", make(n)), runs=1) for n in (50_000, 500_000)))


def grid(n: int) -> Edges:
    side = math.isqrt(n)
    return [(v, v + 1) for v in range(side * side) if v % side < side - 1] + [(v, v + side) for v in range(side * side - side)]


def scale_free(n: int) -> Edges:
    """Each new vertex joins two old ones, chosen in proportion to their degrees."""
    pick, ends, edges = random.Random(1), [0, 1], [(0, 1)]
    for v in range(2, n):
        for u in sorted({pick.choice(ends), pick.choice(ends)}):
            edges.append((v, u))
            ends += [u, v]
    return edges


def random_tree(n: int) -> Edges:
    pick = random.Random(1)
    return [(v, pick.randrange(v)) for v in range(1, n)]


def deadline(b: Bench) -> None:
    """the default layout to JSON with --timeout 1s, beside reading and writing alone"""
    for name, path in (
        ("K200", b.generate("k200.dot", "complete", 200)),
        ("tree, 10,000", b.write_dot("tree10k.dot", random_tree(10_000))),
        ("maximal, 10,000", b.generate("maximal10k.dot", "triangulation", 10_000)),
        ("scale-free, 10,000", b.write_dot("free10k.dot", scale_free(10_000))),
        ("scale-free, 100,000", b.write_dot("free100k.dot", scale_free(100_000))),
    ):
        print(f"{name:20} {b.ours('--timeout', '1s', '-Tjson', path, runs=1)}")
        print(f"{'  converting':20} {b.ours('-K', 'keep', '-Tjson', path, runs=1)}")


def readable(b: Bench) -> None:
    """the default layout to SVG"""
    petersen = [(v, w) for v in range(5) for w in ((v + 1) % 5, v + 5)] + [(v + 5, (v + 2) % 5 + 5) for v in range(5)]
    for name, path, engines in (
        ("ten nodes, planar", b.generate("ten.dot", "random", 10, 0.6, 0), ["dot", "neato"]),
        ("Petersen", b.write_dot("petersen.dot", petersen), ["dot", "neato"]),
        ("grid, 1,024", b.write_dot("grid.dot", grid(1024)), ["neato", "sfdp"]),
        ("tree, 1,000", b.write_dot("tree.dot", random_tree(1000)), ["neato", "sfdp"]),
        ("scale-free, 1,000", b.write_dot("free.dot", scale_free(1000)), ["neato", "sfdp"]),
        ("sparse, 1,000", b.generate("sparse.dot", "random", 1000, 0.6, 0), ["neato", "sfdp"]),
        ("maximal, 1,000", b.generate("maximal.dot", "triangulation", 1000), ["neato", "sfdp"]),
        ("grid, 10,000", b.write_dot("grid10k.dot", grid(10_000)), ["sfdp"]),
        ("tree, 10,000", b.write_dot("tree10k.dot", random_tree(10_000)), ["sfdp"]),
        ("scale-free, 10,000", b.write_dot("free10k.dot", scale_free(10_000)), ["sfdp"]),
        ("maximal, 10,000", b.generate("maximal10k.dot", "triangulation", 10_000), ["sfdp"]),
    ):
        runs = 21 if "dot" in engines else 1
        ours = b.ours("-Tsvg", path, runs=runs)
        print(f"{name:18} icconv {ours}")
        for engine in engines:
            theirs = b.cost(engine, "-q", "-Goverlap=true", "-Tsvg", path, runs=runs)
            print(f"{'':18} {engine:6} {theirs}   icconv takes {ours.seconds / theirs.seconds:.2f} of its time")


def others(b: Bench) -> None:
    """right angles, recognition and verification"""
    drawing = b.folder / "drawing.json"
    run([b.icconv, "-K", "straight", str(b.generate("ic100k.yaml", "random", 100_000, 1)), "-o", str(drawing)])
    for name, arguments in (
        ("straight, 100,000", ["-K", "straight", "-Tjson", b.folder / "ic100k.yaml"]),
        ("rac, 5,000", ["-K", "rac", "-Tjson", b.generate("ic5k.yaml", "random", 5000, 1)]),
        ("rac, 10,000", ["-K", "rac", "-Tjson", b.generate("ic10k.yaml", "random", 10_000, 1)]),
        ("rac, 100,000", ["-K", "rac", "-Tjson", b.folder / "ic100k.yaml"]),
        ("rac-axis, 200", ["-K", "rac-axis", "-Tjson", b.generate("ic200.yaml", "random", 200, 1)]),
        ("verify, 100,000", ["verify", drawing]),
        ("check, 1,000 with 20 planted", ["check", b.generate("planted.s6", "random", 1000, 1, 20)]),
        ("the same, sparse", ["check", b.generate("planted-sparse.s6", "random", 1000, 0.7, 20)]),
        ("matching, 100,000", ["check", "--fixed-rotation", b.generate("matching.yaml", "matching", 100_000)]),
        ("check, 337 benchmark graphs", ["check", corpus() / "data/benchmark.dot"]),
    ):
        print(f"{name:30} {b.ours(*arguments, runs=1)}")


def main() -> None:
    sections = {section.__name__: section for section in (straight, formats, shapes, readable, deadline, others)}
    flags = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    flags.add_argument("section", nargs="*", help=f"any of {', '.join(sections)}; the last needs ICCONV_CORPUS")
    flags.add_argument("--icconv", help="a binary to use instead of building one")
    options = flags.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.icconv or build(Path(folder)), Path(folder))
        for name in options.section or sections:
            print(f"\n{name}: {sections[name].__doc__}", flush=True)
            sections[name](bench)


if __name__ == "__main__":
    main()
