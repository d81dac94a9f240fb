"""The nineteen cases of ISO/TR 17534-3:2015, which test a program for ISO 9613-2:1996.

The figures are second-hand, from the tests of github.com/jmrplens/phonometry, github.com/ryan-resonate/BESSTY
and github.com/coloradoanalytics/engine-iso.
"""

import pytest


def rectangle(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def strips(*factors):
    borders = ((0, 50), (50, 150), (150, 210))
    return [
        {"outline": rectangle(west, -10, east, 60), "factor": factor}
        for (west, east), factor in zip(borders, factors, strict=True)
    ]


HARDENING = {"ground": strips(0.9, 0.5, 0.2)}
SOFTENING = {"ground": strips(0.2, 0.5, 0.9)}
PLATEAU = {
    "contour": [
        {"line": rectangle(0, -10, 120, 60), "level": 0},
        {"line": rectangle(120, -10, 210, 60), "level": 0},
        {"line": rectangle(185, -5, 205, 55), "level": 10},
    ]
}
CUBE = rectangle(55, 5, 65, 15)
ROW = [
    {"outline": CUBE, "height": 8},
    {"outline": [[70, 14.5], [80, 10.17], [80, 20.17]], "height": 12},
    {"outline": [[90.11, 19.48], [93.27, 17.78], [87.27, 6.61], [84.11, 8.31]], "height": 10},
]
SHORT = [[175, 50], [190, 10]]
# fmt: off
OCTAGON = [[10.96, 15.5], [12, 13], [14.5, 11.96], [17, 13], [18.04, 15.5], [17, 18], [14.5, 19.04], [12, 18]]
TOWER = [[169.39, 41], [172.5, 33.5], [180, 30.39], [187.5, 33.5], [190.61, 41], [187.5, 48.5], [180, 51.61],
         [172.5, 48.5]]
BACKYARD = [[36.83, 7.19], [54.15, 17.19], [29.15, 60.49], [-5.49, 40.49], [9.51, 14.51], [18.17, 19.51],
            [8.17, 36.83], [25.49, 46.83], [40.49, 20.85], [31.83, 15.85]]
MIRROR = {"line": [[114, 52], [170, 60]], "top": 15, "absorption": [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.5]}


def case(factor=0, source=(10, 10, 1), receiver=(200, 50, 4), method="general", reflections=0, **entries):
    site = {"model": "iso9613-2", "ground": factor, "ground_method": method, "reflections": reflections}
    return {"site": site, "source": {"at": source, "LW": [93] * 8}, "receiver": {"at": receiver}, **entries}


SITES = {
    "T01": case(0),
    "T02": case(0.5),
    "T03": case(1),
    "T04": case(**SOFTENING),
    "T05": case(method="alternative", **SOFTENING),
    "T06": case(**HARDENING, **PLATEAU),
    "T07": case(method="alternative", **HARDENING, **PLATEAU),
    "T08": case(**HARDENING, barrier={"line": [[100, 240], [265, -180]], "height": 6}),
    "T09": case(**HARDENING, barrier={"line": SHORT, "height": 6}),
    "T10": case(**HARDENING, **PLATEAU, barrier={"line": SHORT, "top": [17, 14]}),
    "T11": case(0.5, (50, 10, 1), (70, 10, 4), building={"outline": CUBE, "height": 10}),
    "T12": case(0.5, (50, 10, 1), (70, 10, 15), building={"outline": CUBE, "height": 10}),
    "T13": case(0.6, (0, 10, 1), (30, 20, 6), building={"outline": OCTAGON, "height": 10}),
    "T14": case(receiver=(200, 50, 18.5), ground=strips(0.5, 0.9, 0.2), **PLATEAU,
                building={"outline": TOWER, "top": 30}),
    "T15": case(0.2, (8, 10, 1), (25, 20, 23), building={"outline": OCTAGON, "height": 10}),
    "T16": case(0.5, (50, 10, 1), (100, 15, 5), building=ROW),
    "T17": case(0.5, (50, 19, 1), (98, 3.5, 5), building=ROW),
    "T18": case(0, (15, 35, 2), (44.64, 63.66, 4), building={"outline": BACKYARD, "height": 10}),
    "T19": case(reflections=1, **HARDENING, **PLATEAU, barrier=MIRROR),
}
LEVELS = {  # the octaves, then the A-level
    "T01": [39.90, 39.86, 39.70, 39.37, 38.95, 38.17, 35.47, 25.04, 44.29],
    "T02": [39.90, 36.17, 33.02, 33.20, 36.11, 36.33, 33.63, 23.20, 41.53],
    "T03": [39.90, 32.48, 26.33, 27.03, 33.27, 34.49, 31.79, 21.36, 39.14],
    "T04": [39.90, 36.24, 35.23, 36.04, 36.95, 36.57, 33.87, 23.45, 42.23],
    "T05": [34.90, 34.86, 34.71, 34.38, 33.95, 33.17, 30.48, 20.05, 39.30],
    "T06": [39.88, 35.65, 29.70, 29.24, 34.82, 35.83, 33.13, 22.68, 40.59],
    "T07": [35.36, 35.32, 35.16, 34.83, 34.40, 33.62, 30.92, 20.47, 39.75],
    "T08": [34.86, 30.85, 29.72, 29.01, 27.26, 26.01, 21.04, 8.02, 32.48],
    "T09": [36.99, 32.36, 29.72, 29.21, 27.84, 26.51, 21.46, 8.40, 32.93],
    "T10": [36.34, 31.22, 28.18, 25.84, 24.12, 22.14, 16.59, 3.96, 29.30],
    "T11": [50.09, 44.62, 39.20, 35.75, 34.77, 33.79, 32.78, 31.28, 41.30],
    "T12": [51.04, 46.71, 42.19, 38.70, 36.70, 36.26, 35.57, 34.07, 43.81],
    "T13": [51.17, 46.66, 42.86, 39.28, 37.00, 34.02, 31.22, 27.93, 42.71],
    "T14": [34.93, 30.42, 25.18, 21.55, 20.14, 17.41, 12.00, -0.08, 25.38],
    "T15": [53.49, 51.71, 49.59, 47.21, 44.60, 41.33, 37.76, 34.05, 49.92],
    "T16": [41.03, 34.28, 29.33, 26.64, 26.45, 25.68, 24.22, 21.07, 32.54],
    "T17": [41.54, 35.28, 30.55, 27.18, 26.39, 25.63, 24.17, 21.02, 32.72],
    "T18": [41.21, 37.89, 33.67, 29.49, 27.74, 27.45, 26.81, 24.56, 34.89],
    "T19": [39.88, 35.65, 29.70, 31.21, 36.51, 37.23, 34.20, 24.28, 42.00],
}
# fmt: on


@pytest.mark.parametrize("name", SITES)
def test_every_octave_is_within_a_tenth_of_a_decibel(predict, name):
    (receiver,) = predict(**SITES[name])
    assert [*receiver["bands"].values(), receiver["LA"]] == pytest.approx(LEVELS[name], abs=0.1)
