#!/usr/bin/env python3
"""A pcover reduction: a transition whose one input nothing else needs may as well fire at once."""
import json
import sys
from collections import Counter

net = json.loads(sys.stdin.readline())
kept: set[str] = set(net["init"]).union(net["parametric"], *net["targets"])
consumers = Counter(place for t in net["transitions"] for place in t["pre"])

for second in list(net["transitions"]):
    place = next(iter(second["pre"]), "")
    if second["pre"] != {place: 1} or place in kept or consumers[place] > 1 or place in second["post"]:
        continue
    producers = [t for t in net["transitions"] if place in t["post"]]
    if all(t["post"][place] == 1 for t in producers):
        for first in producers:
            first["post"] = Counter(first["post"]) - Counter([place]) + Counter(second["post"])
            first["fires"] = first.get("fires", [first["name"]]) + second.get("fires", [second["name"]])
        net["transitions"].remove(second)
        net["places"].remove(place)

print(json.dumps(net))
