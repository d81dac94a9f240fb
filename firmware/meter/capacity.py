"""What a board can do with the heap that it has. Runs on the laptop too."""

# The heap in which the emulated Pico gets through `tools/bench_meter.py --heap`, in its steps of 64 bytes.
# tests/meter/pico/test_capacity.py holds the firmware to it.
NEEDS = {"level": 124_992, "octave": 139_968, "third": 149_952}
LONG_WALK, MORE_FOR_A_LONG_WALK = 100, 9984  # readings, and the bytes for the sums of more
# An ESP32 measures in 20 KB less, since its buffers and machine code lie outside its heap. That leaves the
# judging, which peaks at least this much lower on a Pico than the measuring.
_LESS_ON_AN_ESP32 = 2000


def needs(board: str, work: str, readings: int = 0) -> int:
    """The bytes of heap for the "level" meter, or for a job in "octave" or "third" bands."""
    more = MORE_FOR_A_LONG_WALK if readings > LONG_WALK else 0
    return NEEDS[work] + more - (_LESS_ON_AN_ESP32 if board.startswith("esp32") else 0)


def bands_for_jobs(board: str, heap: int, readings: int = 0) -> "list[str]":
    """Those in which it can walk a job, the coarsest first."""
    return [bands for bands in ("octave", "third") if heap >= needs(board, bands, readings)]
