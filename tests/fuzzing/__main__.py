"""Fuzz one reader for a while: python -m tests.fuzzing sheets --seconds 180"""

import argparse
import itertools
import sys
import tempfile
import time
import traceback
from collections import Counter
from pathlib import Path

from tests.fuzzing.targets import TARGETS, Fuzzer

_SLOW = 2  # seconds of processor time for one file


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("--seconds", type=float, default=180, help="of processor time")
    parser.add_argument("--first", type=int, default=0, help="the number of the first file, to repeat a run")
    options = parser.parse_args()
    outcomes, failures = Counter(), {}
    with tempfile.TemporaryDirectory() as folder:
        fuzzer, end = Fuzzer(options.target, Path(folder)), time.process_time() + options.seconds
        for number in itertools.count(options.first):
            began = time.process_time()
            try:
                outcomes["read" if fuzzer.is_read(number) else "refused"] += 1
                assert time.process_time() < began + _SLOW, "too slow"
            except Exception as error:
                outcomes["failed"] += 1
                frame = traceback.extract_tb(error.__traceback__)[-1]
                if failures.setdefault(place := f"{frame.filename}:{frame.lineno}", number) == number:
                    print(f"file {number}: {place}: {error!a:.200}", flush=True)
            if time.process_time() > end:
                break
    print(options.target, dict(outcomes))
    sys.exit(bool(failures))


main()
