#!/usr/bin/env python3
"""A pcover plugin: places that no transition adds to, in sum, never gain tokens."""
import json
import sys

net = json.loads(sys.stdin.readline())
places: set[str] = set(net["places"]) - set(net["parametric"])


def total(vector: dict[str, int]) -> int:
    return sum(n for place, n in vector.items() if place in places)


# Give up the outputs of a transition that adds to the sum, until none does.
while adding := [t for t in net["transitions"] if total(t["post"]) > total(t["pre"])]:
    places -= set(adding[0]["post"])

for line in sys.stdin:
    marking = json.loads(line)["marking"]
    has, most = total(marking), total(net["init"])
    print(json.dumps({"contains": has <= most, "why": f"it has {has} tokens of a budget of {most}"}), flush=True)
