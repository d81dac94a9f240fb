"""What a board can do with the heap that it has. Runs on the laptop too."""

# The bytes in which the emulated Pico gets through `tools/bench_meter.py --heap`, in its steps of 64.
# tests/meter/pico/test_capacity.py and the benchmark's day hold the firmware to them.
LEVEL_METER = 124_992
ANY_JOB = 179_968


def bands_for_jobs(heap: int) -> "list[str]":
    """Those in which it can walk a job."""
    return ["octave", "third"] if heap >= ANY_JOB else []
