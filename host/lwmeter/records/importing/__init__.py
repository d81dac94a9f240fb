"""Filling a job's sheet from other meters' exports, or from cells pasted out of a spreadsheet.

`from_exports` and `from_paste` change nothing and return a `Proposal` to show. `write` carries one out.
"""

from lwmeter.records.importing.allocation import ORDERS, Slot
from lwmeter.records.importing.exported import from_exports, measurements
from lwmeter.records.importing.pasted import from_paste
from lwmeter.records.importing.proposal import Proposal, write

__all__ = ["ORDERS", "Proposal", "Slot", "from_exports", "from_paste", "measurements", "write"]
