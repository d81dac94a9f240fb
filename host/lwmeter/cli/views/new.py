"""The files that `lwmeter new` wrote, and what to do with them."""

import sys
from pathlib import Path

from lwcore import methods
from lwcore.plans.plan import Plan
from lwmeter.cli.views.page import Page, counted, typed
from lwmeter.records import planning, starters
from lwmeter.records.starters.example import title


def show_methods() -> None:
    for name in methods.NAMES:
        print(f"{name:<22}{title(name)}", file=sys.stderr)


def show_test(plan: Plan, sheet: Path) -> None:
    job = sheet.with_name(starters.JOB_NAME)
    rows = counted(planning.effort(plan)[0], "reading")
    page = Page()
    page.prose(title(plan.job.method))
    page.table(
        "<<", (), [(str(job), "the set-up and the report's details"), (str(sheet), f"rows for {rows}")]
    )
    first = "the values marked EXAMPLE" if "# EXAMPLE" in job.read_text("utf-8-sig") else "the machine's name"
    if plan.placements:
        first += ", and the reference source's levels"
    page.lines(
        [
            f"1. Edit the job file. Start with {first}.",
            f"2. lwmeter plan {typed(job)} --sheet   shows the positions, and fits the sheet's rows to them.",
            "3. Fill in the sheet: the column A, the bands, or both.",
            f"4. lwmeter compute {typed(job)}",
            f"To measure with lwmeter's own meter instead: lwmeter push {typed(job)}",
        ]
    )
    if plan.correction == "reference-source":
        page.prose(
            "This job corrects for the room with a reference sound source. If you have none, change "
            "`correction` in the job file before step 2: outdoors it is free-field."
        )


def show_details(job: Path) -> None:
    Page().lines(
        [
            f"Wrote {job}. Fill in the details, then:",
            f"lwmeter report {typed(job)} -o {typed(job.with_suffix('.pdf'))}",
        ]
    )
