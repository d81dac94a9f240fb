"""What GB/T 9068 (a draft for comment) asks of all its three methods."""

from lwcore.findings import WARNING
from lwcore.requirements import advice, must, tester

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.requirements import Requirement

STANDARD = "GB/T 9068-202X"
SIGMA = 1.5  # the draft states none; this is its parent's, ISO 3744


def instruments_and_unit(with_reference: bool = True) -> "Iterator[Requirement]":
    yield must("readings.instrument_class", "5.1", grade=1)
    yield must("readings.in_range", "5.1")
    yield tester("calibrator_class", "5.1", grade=1)
    yield must("readings.drift", "5.1", most=0.5)
    yield tester("filters", "5.1", when="bands")
    if with_reference:
        yield tester("reference_standard", "5.1", when="placements")
    yield tester("other_instruments", "5.2")
    yield tester("mounting", "6.1")
    yield tester("resilient_mounts", "6.1")
    yield tester("nominal_conditions", "6.2.1")
    yield tester("typical_operation", "6.2.2")


def in_a_room() -> "Iterator[Requirement]":
    yield must("test_room.enough_positions", "7.2.1", least=3, usual=5)
    yield must("readings.positions_read", "7.2.1")
    yield must("omissions.no_omission", "7.2.1")
    yield must("test_room.from_source", "7.2.1")
    yield must("test_room.from_walls", "7.2.1", least=0.5)
    yield must("test_room.apart", "7.2.1")
    yield must("readings.duration_over", "7.2.2", over=30)
    yield must("test_room.source_clear", "7.2.2", least=1)
    yield tester("askew", "7.2.2")


def background_readings(clause: str) -> "Iterator[Requirement]":
    yield must("readings.backgrounds_read", clause)
    yield must("readings.same_duration", clause, WARNING, percent=10)


def record() -> "Iterator[Requirement]":
    yield must("record.machine_recorded", "9.2")
    yield must("record.site_recorded", "9.3")
    yield must("record.instruments_recorded", "9.4")
    yield must("record.data_recorded", "9.5")
    yield must("levels.whole_spectrum", "B.1")
    yield advice("equipment.verified", months=24)
    yield advice("room.enough_decays", least=3)
    yield advice("levels.tones")
    yield advice("record.all_used")
