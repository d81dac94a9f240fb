"""Computes the tests in a JSON file, and prints what came of each as a line of JSON."""

import json
import sys

from lwcore import methods
from lwcore.inputs.job import Job
from lwcore.inputs.readings import Reading
from lwcore.standards.gb12348.points import points_of


def reading_from(row):
    reading = Reading(row["kind"], row["position"], tuple(row["channels"]), row["leq"], row["placement"])
    reading.seconds, reading.period = row["seconds"], row["period"]
    return reading


def summary(test):
    result = methods.compute(Job(test["job"]), [reading_from(row) for row in test["readings"]])
    figures = {
        name: getattr(result, name) for name in ("LWA", "LWA_from_bands", "K1A", "K2A", "LpA_emission")
    }
    figures.update(
        {level.channel: level.power for level in result.each_level()}, area=result.plan.surface.area
    )
    return {
        "figures": figures,
        "verdict": result.verdict,
        "verdicts": [level.verdict for level in result.each_level()] + [p.passes for p in points_of(result)],
        "findings": sorted([list(f.key), sorted(f.channels), list(f.positions)] for f in result.findings),
    }


with open(sys.argv[1]) as file:
    for line in file:
        print(json.dumps(summary(json.loads(line))))
