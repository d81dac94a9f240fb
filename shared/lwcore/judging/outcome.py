"""What came of one requirement in one test: a line of the checklist, and the findings behind it."""

from lwcore.acoustics.levels import tenths
from lwcore.findings import INFO, WARNING, Finding
from lwcore.inputs.job import Job
from lwcore.judging.terms import Terms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import TypedDict

    from typing_extensions import Unpack

    Grain = Callable[[float], int]  # rounds both sides of a comparison

    class Where(TypedDict, total=False):
        subject: str
        channel: str
        positions: Iterable[int]


MET = "met"
TESTER = "tester"  # no reading can tell
NOT_SHOWN = "not-shown"  # the evidence is missing
BROKEN = "broken"
_PRECEDENCE = ("", MET, TESTER, NOT_SHOWN, BROKEN)


class Outcome:
    """Nothing is met by default, and nothing that is broken or lacking is met by a later call.

    Each method returns the outcome, so that a rule can end with it.
    """

    answered = False  # by the tester
    lacking: tuple[str, ...] = ()  # job keys that would show it
    tiers = 0  # of positions, that it calls for
    _state = ""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.findings: list[Finding] = []

    @property
    def state(self) -> str:
        return self._state or NOT_SHOWN

    def met(self, shown: object = True) -> "Outcome":
        return self._becomes(MET if shown else NOT_SHOWN)

    def breaks(
        self,
        code: str,
        value: float | None = None,
        limit: float | None = None,
        severity: str = "",
        **where: "Unpack[Where]",
    ) -> "Outcome":
        """`severity` is one of the requirement's exceptions."""
        terms = self.terms
        assert terms.severity and (not severity or severity in (terms.severity,) + terms.exceptions)
        return self._becomes(BROKEN).says(code, severity or terms.severity, value, limit, **where)

    def lacks(
        self, code: str, value: float | None = None, limit: float | None = None, **where: "Unpack[Where]"
    ) -> "Outcome":
        """For evidence whose absence is a deviation in itself."""
        assert self.terms.unshown
        return self._becomes(NOT_SHOWN).says(code, self.terms.unshown, value, limit, **where)

    def wants(self, *keys: str) -> "Outcome":
        """For evidence whose absence shows on the checklist alone."""
        self.lacking += keys
        return self._becomes(NOT_SHOWN)

    def notes(
        self, code: str, value: float | None = None, limit: float | None = None, **where: "Unpack[Where]"
    ) -> "Outcome":
        return self.says(code, INFO, value, limit, **where)

    def says(
        self,
        code: str,
        severity: str,
        value: float | None = None,
        limit: float | None = None,
        **where: "Unpack[Where]",
    ) -> "Outcome":
        """A finding that leaves the state as it is."""
        if severity != INFO and not self.terms.demanded:
            severity = WARNING
        Finding(code, severity, self.terms.clause, value, limit, **where).join(self.findings)
        return self

    def at_most(
        self,
        code: str,
        value: float,
        limit: float,
        grain: "Grain" = tenths,
        severity: str = "",
        **where: "Unpack[Where]",
    ) -> "Outcome":
        over = grain(value) > grain(limit)
        return self.breaks(code, value, limit, severity, **where) if over else self.met()

    def at_least(
        self, code: str, value: float, limit: float, grain: "Grain" = tenths, **where: "Unpack[Where]"
    ) -> "Outcome":
        return self.breaks(code, value, limit, **where) if grain(value) < grain(limit) else self.met()

    def bars_pass(self, code: str) -> "Outcome":
        """With this finding the result can pass no limit."""
        for finding in self.findings:
            finding.bars_pass |= finding.code == code
        return self

    def testers_word(self, job: Job) -> "Outcome":
        """It settles what the record has left open, and never outweighs the record."""
        assert self.terms.asks_tester
        if self._state in (NOT_SHOWN, BROKEN):
            return self
        answer = job.get("answers." + self.terms.name)
        self.answered = answer is not None
        if answer is False:
            self._becomes(BROKEN).says("answered-no", WARNING, subject=self.terms.name)
            self.findings[-1].denied = self.terms.limits
        return self._becomes(MET if answer else TESTER)

    def _becomes(self, state: str) -> "Outcome":
        if _PRECEDENCE.index(state) > _PRECEDENCE.index(self._state):
            self._state = state
        return self
