"""What the benchmark scripts share."""

import os
import subprocess
import sys
from pathlib import Path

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
