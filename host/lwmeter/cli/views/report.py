"""What became of a report, in the terminal."""

from collections.abc import Sequence
from itertools import groupby

from lwcore.findings import INVALID
from lwmeter.cli.views.terminal import plain, print_kept
from lwmeter.records.measurement import Measurement
from lwmeter.reports import SKETCH, Written


def show_written(written: Written) -> None:
    print_kept(written.kept)
    print(f"Wrote {plain(written.path)}. Verdict: {written.verdict}.")


def show(test: Measurement, written: Written) -> None:
    show_written(written)
    if written.verdict == INVALID:
        print("Its first page says why.")
    keys = sorted((key.split(".", 1) for key in written.blanks if key != SKETCH), key=lambda key: key[0])
    if keys:
        has_job = not test.session or len(test.inputs) > 1
        where = plain(test.path) if has_job else "a job file (`lwmeter new` with this session writes one)"
        print(f"Left blank, to fill in by hand or to give in {where}:")
        for table, names in groupby(keys, lambda key: key[0]):
            print(f"  [{table}] {', '.join(name for _, name in names)}")
    if SKETCH in written.blanks:
        print("Left to draw by hand: the sketch of the machine's location.")


def show_row(written: Written) -> None:
    print_kept(written.kept)
    print(f"{written.verdict:<12} {len(written.blanks):>3} blank  {plain(written.path)}")


def show_total(reports: Sequence[Written], tests: int) -> None:
    invalid = sum(written.verdict == INVALID for written in reports)
    print(f"Wrote {len(reports)} of {tests} reports; {invalid} invalid.")
    if any(written.blanks for written in reports):
        print("To see which details a report leaves blank, report on that test alone.")
