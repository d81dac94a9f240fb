"""Other meters' measurements in the terminal, and the rows that they are given to."""

from collections.abc import Sequence
from pathlib import Path

from lwmeter.cli.views.page import NOTHING, Cell, Page, counted, figure, styled, typed
from lwmeter.readers.exports.reading import Found
from lwmeter.readers.exports.record import Record
from lwmeter.records.importing import Proposal, Slot

_COLUMNS = ("Start", "Name", "Seconds", "LAeq", "Bands", "File", "Record", "")
_ALIGNMENTS = "<<>><<><"
_ORDERS = {
    "background-first": "The background was measured first.",
    "background-last": "The background was measured last.",
    "alternating": "Background and machine alternate, the background first.",
    "alternating-source-first": "Machine and background alternate, the machine first.",
}
_CLOSE = 3  # dB


def show_list(found: Found) -> None:
    page = Page()
    page.heading(*_heading(found.records))
    rows = ([str(n), *row] for n, row in enumerate(_rows(found.records), 1))
    page.table(">" + _ALIGNMENTS, ("No.", *_COLUMNS), rows)
    page.prose(*_notes(found.records, found.empty), "To put them into a test's sheet, add --into JOB.")


def show_proposal(proposal: Proposal) -> None:
    page = Page()
    records = [record for _, record in proposal.rows]
    page.heading(*_heading(records))
    rows = ([_name(slot), *row] for (slot, _), row in zip(proposal.rows, _rows(records), strict=True))
    page.table("<" + _ALIGNMENTS, ("Row", *_COLUMNS), rows)
    notes = [_ORDERS[proposal.order]] if proposal.order else []
    if proposal.margin is not None and proposal.margin < _CLOSE:
        notes.append("The levels do not bear this order out. Check the rows, and if need be, give --order.")
    if proposal.replaces:
        notes.append(f"These take the place of what {proposal.sheet} holds now.")
    page.prose(*notes, *_notes(records, proposal.empty))


def show_outcome(proposal: Proposal, job: Path, *, written: bool) -> None:
    lines = [f"Wrote {proposal.sheet}." if written else "Nothing was written."]
    if written and proposal.copies:
        lines.append(
            f"Copied {counted(len(proposal.copies), 'export')} to {next(iter(proposal.copies)).parent}."
        )
    if proposal.unfilled:
        names = ", ".join(map(_name, proposal.unfilled[:10])) + (
            " ..." if len(proposal.unfilled) > 10 else ""
        )
        lines.append(f"Still empty: {names}. Import more, or type the levels in.")
    elif written:
        lines.append(f"Next: lwmeter compute {typed(job)}")
    print()
    Page().prose(*lines)


def _heading(records: Sequence[Record]) -> list[str]:
    meters = dict.fromkeys(f"{r.meter}, serial {r.serial}" if r.serial else r.meter for r in records)
    files = {record.file for record in records}
    return [
        "; ".join(meters),
        counted(len(records), "measurement") + (f" in {min(files).name}" if len(files) == 1 else ""),
    ]


def _rows(records: Sequence[Record]) -> list[list[Cell]]:
    """What is the same in every row is left to the heading."""
    several_files = len({record.file for record in records}) > 1
    several_names = len({record.name for record in records}) > 1
    return [
        [
            f"{record.start:%Y-%m-%d %H:%M:%S}" if record.start else NOTHING,
            record.name[:30] if several_names else "",
            f"{record.seconds:g}" if record.seconds else NOTHING,
            figure(record.LAeq),
            "thirds" if record.thirds else "octaves" if record.octaves else NOTHING,
            record.file.name if several_files else "",
            str(record.number),
            styled("OVERLOAD" if record.overload else "under range" if record.under_range else "", "red"),
        ]
        for record in records
    ]


def _notes(records: Sequence[Record], empty: Sequence[Path]) -> list[str]:
    notes = [f"{path} is empty: the meter stored no levels in it." for path in empty]
    if weightings := {record.weighting for record in records} - {"Z"}:
        notes.append(
            f"The bands are {' and '.join(sorted(weightings))}-weighted. lwmeter takes the weighting off."
        )
    if any("LAeq" not in record.levels for record in records):
        notes.append("Where the export has no LAeq, it is the sum of the bands.")
    if meters := sorted({record.meter for record in records if record.second_hand}):
        notes.append(
            f"No real export of {' or '.join(meters)} has been tried. Compare a level with the meter's own."
        )
    return notes


def _name(slot: Slot) -> str:
    placement = f" (placement {slot.placement})" if slot.placement else ""
    return f"{slot.period} {slot.kind} {slot.position}{placement}".strip()
