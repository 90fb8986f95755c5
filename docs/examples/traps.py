#!/usr/bin/env python3
"""A pcover plugin: the state equation refined by traps, on Z3's Python API.

    pcover compare NET --plugin mine=docs/examples/traps.py --invariants is,mine,ic

It is the same set as the built-in invariant "traps". It needs the module z3
(apt install python3-z3, or pip install z3-solver).
"""

import json
import sys
from typing import TypedDict

import z3  # type: ignore[import]

Vector = dict[str, int]


class Transition(TypedDict):
    name: str
    pre: Vector
    post: Vector


class Net(TypedDict):
    version: int
    places: list[str]
    transitions: list[Transition]
    init: Vector
    parametric: list[str]


class Traps:
    """m' = m_init + C·λ over the integers, where m' leaves no marked trap empty."""

    def __init__(self, net: Net) -> None:
        self.net = net
        self.solver = z3.SimpleSolver()
        # A parametric place starts as high as needed, so it constrains nothing.
        rows = {p: [z3.IntVal(net["init"].get(p, 0))] for p in net["places"] if p not in net["parametric"]}
        for t in net["transitions"]:
            count = z3.FreshInt()
            self.solver.add(count >= 0)
            for p in {**t["pre"], **t["post"]}:
                if p in rows:
                    rows[p].append((t["post"].get(p, 0) - t["pre"].get(p, 0)) * count)
        self.final = {p: z3.FreshInt() for p in rows}
        for p, tokens in self.final.items():
            self.solver.add(tokens == z3.Sum(rows[p]), tokens >= 0)

    def largest_trap(self, places: set[str]) -> set[str]:
        """What takes from a trap adds to it, so once marked it stays marked."""
        while True:
            leaks = {p for t in self.net["transitions"] if places.isdisjoint(t["post"]) for p in t["pre"]}
            if places.isdisjoint(leaks):
                return places
            places = places - leaks

    def contains(self, marking: Vector) -> bool | None:
        covers = [self.final[p] >= n for p, n in marking.items() if p in self.final]
        while (answer := self.solver.check(*covers)) == z3.sat:
            model = self.solver.model()
            trap = self.largest_trap({p for p, tokens in self.final.items() if model.eval(tokens, True).as_long() == 0})
            if trap.isdisjoint(self.net["init"]):
                return True
            self.solver.add(z3.Sum([self.final[p] for p in sorted(trap)]) >= 1)
        return False if answer == z3.unsat else None


def main() -> None:
    net: Net = json.loads(sys.stdin.readline())
    if net["version"] != 1:
        sys.exit(f"this plugin speaks version 1, and pcover {net['version']}")
    invariant = Traps(net)
    for line in sys.stdin:
        print(json.dumps(invariant.contains(json.loads(line)["marking"])), flush=True)


if __name__ == "__main__":
    main()
