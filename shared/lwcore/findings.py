"""What a standard has to say about a test, as data. The words are in the catalogues of meter and laptop."""

from lwcore.copying import copied

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

# Severities, from mild to fatal. The last two are verdicts as well.
INFO = "info"
WARNING = "warning"
UPPER_BOUND = "upper-bound"
INVALID = "invalid"
SEVERITIES = (INFO, WARNING, UPPER_BOUND, INVALID)
VALID = "valid"
_VERDICTS = (VALID, UPPER_BOUND, INVALID)


class Finding:
    """`value` is what was found and `limit` what the clause allows.

    With `channels` it bears on those alone ("A", or bands), otherwise on the whole test. `subject` is a kind
    of reading, or whatever else the code speaks of.
    """

    value: float | None = None
    limit: float | None = None
    subject = ""
    channels: tuple[str, ...] = ()
    positions: tuple[int, ...] = ()
    advice: tuple[str, ...] = ()
    instead = ""
    denied: "dict[str, Any] | None" = None  # the limits of the requirement, if the tester answered no to it
    alone = False  # it marks its bands, and has been shown not to bear on their sum

    def __init__(self, code: str, severity: str, clause: str) -> None:
        self.code = code
        self.severity = severity
        self.clause = clause

    @property
    def bands(self) -> tuple[str, ...]:
        return () if self.channels == ("A",) else self.channels

    @property
    def key(self) -> tuple[str, str, str, str]:
        """Findings that differ only in band, position or value are one finding."""
        scope = "bands" if self.bands else "".join(self.channels)
        return self.code, self.severity, self.subject, scope

    def absorb(self, other: "Finding") -> None:
        """Take in another's bands and positions, and its value if that misses the limit by more."""
        self.channels += tuple(name for name in other.channels if name not in self.channels)
        if any(number not in self.positions for number in other.positions):
            self.positions = tuple(sorted(set(self.positions + other.positions)))
        if other._miss() > self._miss():
            self.value, self.limit = other.value, other.limit

    def _miss(self) -> float:
        return abs((self.value or 0) - (self.limit or 0))


class Findings:
    """The findings of one test, the gravest first."""

    def __init__(self, instead: str = "", adjustable: bool = False) -> None:
        """`instead`: a method to suggest when this one fails. `adjustable`: the distance may shrink."""
        self._findings: list[Finding] = []
        self._instead = instead
        self._adjustable = adjustable

    def __iter__(self) -> "Iterator[Finding]":
        for severity in reversed(SEVERITIES):
            for finding in self._findings:
                if finding.severity == severity:
                    yield finding

    def __len__(self) -> int:
        return len(self._findings)

    def add(
        self,
        code: str,
        severity: str,
        clause: str,
        value: float | None = None,
        limit: float | None = None,
        *,
        subject: str = "",
        channel: str = "",
        positions: "Iterable[int]" = (),
    ) -> Finding:
        """Returns the finding that now holds this."""
        finding = Finding(code, severity, clause)
        finding.value, finding.limit, finding.subject = value, limit, subject
        finding.channels = (channel,) if channel else ()
        finding.positions = tuple(sorted(positions))
        for known in self._findings:
            if known.key == finding.key:
                known.absorb(finding)
                return known
        self._advise(finding)
        self._findings.append(finding)
        return finding

    def copy(self, without: tuple[str, ...] = ()) -> "Findings":
        """All but those whose codes are named."""
        other = Findings(self._instead, self._adjustable)
        for finding in self._findings:
            if finding.code not in without:
                other._findings.append(copied(finding, Finding("", "", "")))
        return other

    def _advise(self, finding: Finding) -> None:
        from lwcore.advice import ADVICE

        possible = {"smaller-distance": self._adjustable, "other-method": bool(self._instead)}
        if finding.code in ADVICE:
            finding.advice = tuple(step for step in ADVICE[finding.code] if possible.get(step, True))
        if "other-method" in finding.advice:
            finding.instead = self._instead

    def verdict(self, *channels: str) -> str:
        """The verdict on a result that rests on `channels`."""
        return worst(
            finding.severity
            for finding in self._findings
            if not finding.channels or any(channel in finding.channels for channel in channels)
        )


def worst(severities: "Iterable[str]") -> str:
    """The verdict that the gravest of these severities or verdicts gives."""
    return _VERDICTS[max([_VERDICTS.index(name) for name in severities if name in _VERDICTS] or [0])]
