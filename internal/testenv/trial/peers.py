"""Checks that networkx and igraph read from each output all that they read from its input.

Standard input is a JSON list of {"name", "format", "before", "after", "moved"}: two paths, and the node attributes
that hold positions and so may change. Each fault is printed, and the last line counts the files compared and
those that the peer could not read in the first place.
"""

import json
import math
import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

Table = dict[Any, dict[str, Any]]  # attributes by element


def with_networkx(path: str, kind: str) -> Table:
    import networkx as nx

    g = nx.read_graphml(path) if kind == "graphml" else nx.read_gml(path, label="id")
    table: Table = {"graph": {**g.graph, "class": type(g).__name__}}
    table.update({("node", v): data for v, data in g.nodes(data=True)})
    table.update({("edge", i, u, v): data for i, (u, v, data) in enumerate(g.edges(data=True))})
    return table


def with_igraph(path: str, kind: str) -> Table:
    import igraph

    g = igraph.Graph.Read_GraphML(path) if kind == "graphml" else igraph.Graph.Read_GML(path)
    table: Table = {"graph": {**{name: g[name] for name in g.attributes()}, "class": g.is_directed()}}
    table.update({("node", v.index): v.attributes() for v in g.vs})
    table.update({("edge", e.index, *e.tuple): e.attributes() for e in g.es})
    return table


GEOMETRY = {"x", "y", "w", "h", "Line", "edgeAnchor", "model", "position"}


def differences(old: Any, new: Any, nested: bool) -> Iterator[str]:
    """Yields what new lacks of old. GML keeps its geometry in nested lists."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name, value in old.items():
            if name == "edgeAnchor" or nested and (name in GEOMETRY or name.endswith("BorderInset")):
                continue
            if name not in new:
                yield f"{name} is gone"
            else:
                yield from (f"{name}: {d}" for d in differences(value, new[name], name.lower().endswith("graphics")))
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for a, b in zip(old, new):
            yield from differences(a, b, nested)
    elif (old != new or type(old) is not type(new)) and not (old != old and isinstance(new, float) and math.isnan(new)):
        yield f"{old!r} became {new!r}"


def faults(before: Table, after: Table, moved: list[str]) -> Iterator[str]:
    if before.keys() != after.keys():
        yield "the nodes or edges differ"
        return
    for element, old in before.items():
        kept = {name: value for name, value in old.items() if element[0] != "node" or name not in moved}
        yield from (f"{element}: {d}" for d in differences(kept, after[element], False))


def main() -> None:
    warnings.simplefilter("ignore")
    read: Callable[[str, str], Table] = {"networkx": with_networkx, "igraph": with_igraph}[sys.argv[1]]
    counts: Counter[str] = Counter()
    for case in json.load(sys.stdin):
        try:
            before = read(case["before"], case["format"])
        except Exception:  # the promise is about files that the peer could read
            counts["unreadable"] += 1
            continue
        counts["compared"] += 1
        try:
            found = list(faults(before, read(case["after"], case["format"]), case["moved"] or []))
        except Exception as error:
            found = [f"cannot be read any more: {error!r}"]
        for fault in found[:3]:
            print(f"{case['name']}: {fault}")
    print(counts["compared"], counts["unreadable"])


main()
