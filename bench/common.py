"""What the benchmark scripts share."""

import importlib
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

Json = dict[str, Any]
ROOT = Path(__file__).resolve().parent.parent


def corpus() -> Path:
    if "ICCONV_CORPUS" not in os.environ:
        sys.exit("set ICCONV_CORPUS to the folder that holds corpus/, data/ and tools/")
    return Path(os.environ["ICCONV_CORPUS"])


def build(folder: Path) -> str:
    binary = str(folder / "icconv")
    subprocess.run(["go", "build", "-o", binary, "./cmd/icconv"], cwd=ROOT, check=True)
    return binary


def run(command: list[str], text: str = "") -> str:
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


def load_drawcheck() -> Any:
    sys.dont_write_bytecode = True
    sys.path.append(str(corpus() / "tools"))
    return importlib.import_module("drawcheck")


def by_neato(text: str, drawcheck: Any) -> Json:
    """Return neato's first drawing, with its default options, in icconv's JSON shape."""
    drawn = json.JSONDecoder(strict=False).raw_decode(run(["neato", "-q", "-Tjson0"], text))[0]
    objects = [o for o in drawn.get("objects", []) if "pos" in o]
    names = {o["_gvid"]: o["name"] for o in objects}
    nodes = [dict(zip("xy", map(drawcheck.Fraction, o["pos"].split(","))), id=o["name"]) for o in objects]
    return {"nodes": nodes, "edges": [{"source": names[e["tail"]], "target": names[e["head"]]} for e in drawn.get("edges", [])]}
