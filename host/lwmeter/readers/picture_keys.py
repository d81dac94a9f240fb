"""The keys with which a job file names its report's pictures, each relative to that file."""

from lwmeter.readers.toml.schema import Field, FileName, ListOf, Table, Text

MAX_PHOTOS = 24

OF_TEST: dict[str, Field] = {
    "logo": FileName(help="the laboratory's, beside the report's title", example="logo.png"),
    "sketch": FileName(help="of the machine's location", example="sketch.png"),
}
PHOTOS = ListOf(
    Table({"file": FileName(required=True, example="front.jpg"), "caption": Text(example="From the front")}),
    most=MAX_PHOTOS,
    help="one for each photograph in the report",
)
