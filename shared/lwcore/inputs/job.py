"""A job: the method, and what is known about the machine, the surface and the room."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# As `environment.correction`: K2 by the reverberation time, which the meter is to measure.
MEASURE_ROOM = "measure-room"


class JobError(ValueError):
    """The job cannot be planned. `key` is the dotted name of the value at fault."""

    def __init__(self, key: str, reason: str) -> None:
        super().__init__(key + ": " + reason)
        self.key = key
        self.reason = reason


class Job:
    """The tables of a job file as nested dicts, reached by dotted keys such as "environment.room.0".

    Types and ranges are checked where the values come in: by the laptop's reader and the meter's questions.
    """

    def __init__(self, data: "dict[str, Any] | None" = None) -> None:
        self.data: dict[str, Any] = {} if data is None else data

    @property
    def method(self) -> str:
        return str(self.need("method"))

    @property
    def measures_room(self) -> bool:
        return bool(self.get("environment.correction") == MEASURE_ROOM)

    def get(self, key: str, default: "Any" = None) -> "Any":
        value: Any = self.data
        for part in key.split("."):
            if isinstance(value, list):
                value = value[int(part)] if int(part) < len(value) else None
            else:
                value = value.get(part)
            if value is None:
                return default
        return value

    def need(self, key: str) -> "Any":
        value = self.get(key)
        if value is None:
            raise JobError(key, "is missing")
        return value

    def refuse(self, key: str, reason: str) -> None:
        """For a value that would otherwise be ignored in silence."""
        if self.get(key):
            raise JobError(key, reason)

    def choice(self, key: str, allowed: tuple[str, ...]) -> str:
        """One of `allowed`; the first if the job is silent."""
        value = str(self.get(key, allowed[0]))
        if value not in allowed:
            raise JobError(key, "must be " + " or ".join(allowed) + " for " + self.method)
        return value

    def set(self, key: str, value: "Any") -> None:
        """The items of a list are set in order, from 0."""
        parts = key.split(".")
        table: Any = self.data
        for depth, part in enumerate(parts[:-1]):
            table = table.setdefault(part, [] if parts[depth + 1] in ("0", "1", "2") else {})
        if isinstance(table, list):
            index = int(parts[-1])
            table[index : index + 1] = [value]
        else:
            table[parts[-1]] = value
