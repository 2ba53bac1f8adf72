#!/usr/bin/env python3
"""Draw the pictures in docs/images, and plot grid size against n. Needs Go and Graphviz."""

import json
import math
import sys
import tempfile
from pathlib import Path

from common import ROOT, build, run

IMAGES = ROOT / "docs/images"
Series = list[tuple[int, int]]


def longer_side(icconv: str, layout: str, family: list[str]) -> tuple[int, int] | None:
    drawing = json.loads(run([icconv, "-q", "-K", layout, "-Tjson"], run([icconv, "gen", *family])))
    spans = [max(n[axis] for n in drawing["nodes"]) - min(n[axis] for n in drawing["nodes"]) for axis in "xy"]
    return (len(drawing["nodes"]), max(spans)) if drawing["layout"] == layout else None


def plot(series: dict[str, Series]) -> str:
    """Both axes are logarithmic, and the upright one counts bits, so a straight line is exponential growth."""

    def x(n: float) -> float:
        return 60 + 170 * math.log10(n / 8)

    def y(bits: float) -> float:
        return 330 - 125 * math.log10(bits / 2)

    parts = ['<svg xmlns="http://www.w3.org/2000/svg" width="780" height="380" font-family="sans-serif" font-size="13">',
             '<rect width="780" height="380" fill="white"/>',
             '<text x="310" y="372" text-anchor="middle">vertices</text>',
             '<text transform="translate(16 180) rotate(-90)" text-anchor="middle">bits in the longer side</text>']
    for n in (10, 100, 1000):
        parts.append(f'<path d="M{x(n):.0f} 20V330" stroke="#ddd"/><text x="{x(n):.0f}" y="348" text-anchor="middle">{n}</text>')
    for bits in (2, 4, 8, 16, 32, 64, 128, 256, 512):
        parts.append(f'<path d="M60 {y(bits):.0f}H540" stroke="#ddd"/><text x="54" y="{y(bits) + 4:.0f}" text-anchor="end">{bits}</text>')
    colours = ("#1f6fb4", "#d9650d", "#2c8c3c", "#b02a30", "#7a52a8")
    for i, (name, points) in enumerate(series.items()):
        line = " ".join(f"{x(n):.1f},{y(math.log2(side)):.1f}" for n, side in points)
        parts.append(f'<polyline points="{line}" fill="none" stroke="{colours[i]}" stroke-width="2"/>'
                     f'<text x="560" y="{40 + 22 * i}" fill="{colours[i]}">{name}</text>')
    return "\n".join(parts) + "\n</svg>\n"


def main() -> None:
    sys.set_int_max_str_digits(0)
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        icconv = build(Path(folder))
        services = (ROOT / "examples/make/services.dot").read_text()
        tickets = (ROOT / "examples/make/tickets.dot").read_text()
        (IMAGES / "tickets.svg").write_text(run([icconv, "-Kflow"], tickets))
        (IMAGES / "tickets-dot.svg").write_text(run(["dot", "-Tsvg"], tickets))
        (IMAGES / "services.svg").write_text(run([icconv], services))
        (IMAGES / "services-neato.svg").write_text(run(["neato", "-Tsvg", "-Goverlap=false", "-Nfontname=Helvetica"], services))
        sample = ["random", "10", "0.75", "2", "--seed", "2"]
        for name, family, flags in (
            ("straight", sample, ["-K", "straight", "--show", "grid,kites,augmentation,order"]),
            ("rac", ["mesh", "1", "2"], ["-K", "rac", "--show", "kites,circles"]),
            ("rac-axis", sample, ["-K", "rac-axis", "--show", "grid,kites"]),
            ("exponential", ["exponential", "2"], ["-K", "rac", "--show", "kites"]),
            ("mesh", ["mesh", "2", "3"], ["-K", "rac-axis", "--show", "kites"]),
        ):
            (IMAGES / f"{name}.svg").write_text(run([icconv, "-q", *flags], run([icconv, "gen", *family])))

        random = [["random", str(n)] for n in (10, 20, 50, 100, 200, 500, 1000, 2000, 5000)]
        exponential = [["exponential", str(k)] for k in (2, 3, 5, 10, 20, 50, 100)]
        series: dict[str, Series] = {}
        for layout, kind, families in (("straight", "random", random), ("rac", "random", random), ("rac-axis", "random", random[:7]),
                                       ("rac", "G_k", exponential), ("straight", "G_k", exponential)):
            series[f"{layout}, {kind}"] = [point for family in families if (point := longer_side(icconv, layout, family))]
            print(layout, kind, [(n, side if side < 1e9 else f"2^{side.bit_length()}") for n, side in series[f"{layout}, {kind}"]])
        (IMAGES / "grid-size.svg").write_text(plot(series))


if __name__ == "__main__":
    main()
