"""What a board can do with the heap that it has. Runs on the laptop too."""

# The bytes in which the emulated Pico gets through `tools/bench_meter.py --heap`, in its steps of 64.
# tests/meter/pico/test_capacity.py and the benchmark's day hold the firmware to them.
LEVEL_METER = 124_992
A_JOB = 179_968


def bands_for_jobs(heap: int) -> "list[str]":
    """Those in which it can walk a job."""
    return ["octave", "third"] if heap >= A_JOB else []


def for_job(size: int, readings: int) -> int:
    """More than A_JOB only for a job of over 5,000 bytes of JSON, or of over 400 readings."""
    return A_JOB + 7 * max(0, size - 5000) + 60 * max(0, readings - 400)
