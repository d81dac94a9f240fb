"""Every key of laboratory.toml. An instrument has those of its table in a job file."""

from dataclasses import replace

from lwmeter.readers.job_keys import JOB
from lwmeter.readers.toml.schema import FileName, ListOf, Number, Table, Text

FORMAT = 1

_OWN = ("name", "model", "maker", "serial", "calibrated_by", "calibrated_on", "valid_until", "class", "A")


def _device(kind: str) -> Table:
    table = JOB.fields[kind]
    assert isinstance(table, Table)
    return replace(table, fields={key: table.fields[key] for key in _OWN if key in table.fields})


DEVICES = {
    kind: _device(kind) for kind in ("instrument", "microphone", "analyser", "calibrator", "reference_source")
}
LABORATORY = Table(
    {
        "format": Number(1, FORMAT, whole=True),
        "name": Text(),
        "logo": FileName(),
        "people": ListOf(Text()),
        **{kind: ListOf(table) for kind, table in DEVICES.items()},
    }
)
