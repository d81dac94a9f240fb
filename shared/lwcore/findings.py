"""What a standard has to say about a test, as data. The words are in lwmeter/text/*/rules.toml."""

from lwcore.shallow_copy import shallow_copy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any, Literal

    Severity = Literal["info", "warning", "upper-bound", "invalid", ""]

# Severities, from mild to fatal. The last two are verdicts as well.
INFO: "Severity" = "info"
WARNING: "Severity" = "warning"
UPPER_BOUND: "Severity" = "upper-bound"
INVALID: "Severity" = "invalid"
SEVERITIES = (INFO, WARNING, UPPER_BOUND, INVALID)
VALID = "valid"
_VERDICTS = (VALID, UPPER_BOUND, INVALID)


class Finding:
    """`value` is what was found and `limit` what the clause allows.

    With `channels` it bears on those alone ("A", or bands), otherwise on the whole test. `subject` is a kind
    of reading, or whatever else the code speaks of.
    """

    advice: tuple[str, ...] = ()
    instead = ""  # the method that the advice names
    denied: "dict[str, Any] | None" = None  # the limits of the requirement, if the tester answered no to it
    alone = False  # it marks its bands, and has been shown not to bear on their sum
    bars_pass = False  # a part of the evidence is left out, so the result can pass no limit

    def __init__(
        self,
        code: str,
        severity: str,
        clause: str,
        value: float | None = None,
        limit: float | None = None,
        subject: str = "",
        channel: str = "",
        positions: "Iterable[int]" = (),
    ) -> None:
        self.code = code
        self.severity = severity
        self.clause = clause
        self.value = value
        self.limit = limit
        self.subject = subject
        self.channels: tuple[str, ...] = (channel,) if channel else ()
        self.positions = tuple(sorted(positions))

    @property
    def bands(self) -> tuple[str, ...]:
        return () if self.channels == ("A",) else self.channels

    @property
    def key(self) -> tuple[str, str, str, str]:
        """Findings that differ only in band, position or value are one finding."""
        scope = "bands" if self.bands else "".join(self.channels)
        return self.code, self.severity, self.subject, scope

    def join(self, findings: "list[Finding]") -> "Finding":
        """Become one of these, or a part of the one with the same key. Returns that one."""
        for known in findings:
            if known.code == self.code and known.key == self.key:
                known._absorb(self)
                return known
        findings.append(self)
        return self

    def _absorb(self, other: "Finding") -> None:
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

    def __init__(self) -> None:
        self._findings: list[Finding] = []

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
        return self.include(Finding(code, severity, clause, value, limit, subject, channel, positions))

    def include(self, finding: Finding) -> Finding:
        """Returns the finding that now holds it."""
        return finding.join(self._findings)

    def copy(self, without: tuple[str, ...] = ()) -> "Findings":
        """All but those whose codes are named."""
        other = Findings()
        other._findings = [shallow_copy(each) for each in self._findings if each.code not in without]
        return other

    @property
    def bar_pass(self) -> bool:
        return any(finding.bars_pass for finding in self._findings)

    def verdict(self, *channels: str) -> str:
        """The verdict on a result that rests on `channels`."""
        verdict = VALID
        for finding in self._findings:
            graver = finding.severity in _VERDICTS and verdict != INVALID
            if graver and (not finding.channels or any(name in finding.channels for name in channels)):
                verdict = finding.severity
        return verdict


def worst(severities: "Iterable[str]") -> str:
    """The verdict that the gravest of these severities or verdicts gives."""
    return _VERDICTS[max([_VERDICTS.index(name) for name in severities if name in _VERDICTS] or [0])]
