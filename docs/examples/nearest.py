#!/usr/bin/env python3
"""A pcover order: expand first the marking whose tokens seem nearest to the start."""
import json
import math
import sys

net = json.loads(sys.stdin.readline())

# The depth of a place is the number of rounds until it is marked, if no token is ever consumed.
depth: dict[str, int] = dict.fromkeys([*net["init"], *net["parametric"]], 0)
for steps in range(1, len(net["places"]) + 1):
    enabled = [t for t in net["transitions"] if t["pre"].keys() <= depth.keys()]
    marked = {place for t in enabled for place in t["post"]} - depth.keys()
    if not marked:
        break
    depth |= dict.fromkeys(marked, steps)

for line in sys.stdin:
    marking = json.loads(line)["marking"]
    print(sum(n * depth.get(place, math.inf) for place, n in marking.items()), flush=True)
