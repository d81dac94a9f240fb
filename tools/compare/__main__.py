"""python -m tools.compare COMMIT [--jobs 6000] [--seed N]: exit status 1 if any job's outcome differs."""

import argparse
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from tools.compare import trees
from tools.compare.differences import between
from tools.compare.trial import Trial

_SHOWN = 5


def compare(old: Path, new: Path, numbers: Iterable[int], seed: int = 0) -> int:
    """Print how the two source trees differ on these jobs. Returns how many jobs differ."""
    folder = Path(tempfile.mkdtemp(prefix="lwmeter-compare-"))
    verdicts: Counter[str] = Counter()
    reported: set[str] = set()
    crashes: list[str] = []
    differing = reports = 0
    with trees.running(old) as before, trees.running(new) as after:
        for number in numbers:
            trial = Trial(before, after, folder / f"job-{number}", reported)
            trial.run(seed, number)
            verdicts[trial.verdict] += 1
            reports += trial.reports
            difference = next(between(trial.old, trial.new), None)
            crashes += [
                f"job {number}, {key}: {it['crash']}" for key, it in trial.old.items() if "crash" in it
            ]
            differing += difference is not None
            if difference and differing <= _SHOWN:
                print(f"Job {number} ({trial.method}), kept in {trial.folder}\n  {difference}", flush=True)
                trial.keep_outcomes()
            else:
                shutil.rmtree(trial.folder)
    if not differing:
        folder.rmdir()
    if crashes:
        print(f"The commit itself crashes on {len(crashes)} requests, such as {crashes[0]}")
    kinds = ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common())
    print(f"{verdicts.total()} jobs ({kinds}), {reports} reports: {differing} differ.")
    return differing


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.compare", description=__doc__)
    parser.add_argument("commit", help="the commit whose results the working tree must give")
    parser.add_argument("--jobs", type=int, default=6000, help="how many jobs")
    parser.add_argument("--seed", type=int, default=0, help="another seed gives other jobs")
    parser.add_argument("--first", type=int, default=0, help="the first job's number, to repeat a difference")
    options = parser.parse_args()
    if options.jobs < 1:
        parser.error("--jobs must be 1 or more")
    with tempfile.TemporaryDirectory() as old:
        try:
            trees.export(options.commit, Path(old))
        except (OSError, subprocess.CalledProcessError):
            parser.error(f"git cannot export {options.commit}")
        numbers = range(options.first, options.first + options.jobs)
        return 1 if compare(Path(old), trees.ROOT, numbers, options.seed) else 0


if __name__ == "__main__":
    sys.exit(main())
