"""What a board can do with the heap that it has. Runs on the laptop too."""

# The heap in which the emulated Pico gets through `tools/bench_meter.py --heap`, with some to spare for the
# other methods. tests/meter/pico/test_capacity.py holds the firmware to it.
NEEDS = {"level": 110_000, "octave": 140_000, "third": 150_000}
_MACHINE_CODE = 3000  # an ESP32 keeps 5 KB of that outside its heap, and has a block of 2 KB inside


def needs(board: str, work: str) -> int:
    """The bytes of heap for the "level" meter, or for a job in "octave" or "third" bands."""
    return NEEDS[work] - (_MACHINE_CODE if board.startswith("esp32") else 0)


def bands_for_jobs(board: str, heap: int) -> "list[str]":
    """Those in which it can walk a job, the coarsest first."""
    return [bands for bands in ("octave", "third") if heap >= needs(board, bands)]
