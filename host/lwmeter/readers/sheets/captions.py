"""What titles, subtitles, footnotes and a worksheet's name say about the numbers."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import pairwise

from lwmeter.readers import spelling
from lwmeter.readers.sheets import cells
from lwmeter.readers.sheets.meaning import Meaning, meaning

# "A-weighted and octave band levels" speaks of two things, and "A-weighted, in octaves" of one.
_CLAUSES = re.compile(r"[;。&+]|\. | and |以及|[及和与、]")
_RESULT = re.compile(
    r"(?:a[- ]?weighted (?:sound )?power(?: levels?)?|a ?计权声功率级?|(?<![a-z])lwa)"
    r"[ ,/]*(?:in )?(?:\(?db ?\(?a\)?\)?)?"
)
_ONE_FIGURE = re.compile(
    r"calib|校准|limit|限值|[0-9] ?db|db ?\(?a\)?\W*[0-9]{2}|eq[ :=]+[0-9]{2}|max[ :=]+[0-9]{2}"
)
_ELSE = re.compile(r"power|功率|result|结果|correct|修正|emission|发射|class [012]|级声级计")
_ALL = re.compile(r"(?<![a-z])all |weighting[ :=]+[acz]\b|计权\S{0,2}[ :=]+[acz]\b|均为|均已|所有|全部|表中")
_MAXIMA = re.compile(
    r"max(?:imum)?\.? (?:hold|(?:(?:sound|pressure|band|octave|noise) )*(?:level|spl|spectr))|最大声压?级"
)
_CORRECTED = re.compile(
    r"(?<!not )(?<!un)(?<!be )corrected for (?:the )?background|(?<!not )background[- ]corrected|"
    r"(?<!未)(?:已经?|经)(?:扣除|修正)?(?:背景|本底)(?:噪声)?|(?:背景|本底)(?:噪声)?修正后"
)
_OVERLOAD = re.compile(r"overload|over-?range|\bovld?\b|clipp|过载|超量程")
_VOID = re.compile(r"invalid|\bvoid\b|discard|do not use|作废|无效|剔除")
_DENIAL = re.compile(r"\b(?:no|not|none|without|never|off|false|0)\b|[无未没否](?!效)|protect|保护")
_NOTE = re.compile(r"\*|notes?\b|remarks?\b|注|备注|说明")


class Certainty(IntEnum):
    """How surely a text that names a weighting speaks of the bands."""

    HINT = 0  # it may well speak of the result
    LIKELY = 1  # it speaks of the levels, and the bands may be all that there are
    SURE = 2


@dataclass(frozen=True)
class Claim:
    """That the bands have a weighting."""

    weighting: str
    certainty: Certainty
    text: str


@dataclass(frozen=True)
class Section:
    """What holds for the rows below, until a later caption says otherwise."""

    kinds: frozenset[str] = frozenset()
    period: str = ""
    placement: int = 0
    repeat: int = 0
    claim: Claim | None = None
    quantity: str = ""  # empty for an Leq
    quantity_text: str = ""
    seconds: float | None = None
    subject: str = ""  # the last caption that was not understood, such as an operating condition
    label: str = ""  # likewise, at the left of one row

    def after(self, texts: list[str]) -> "Section":
        """With one more row of captions."""
        line = " ".join(texts)
        said, section = meaning(line), self
        if _is_subtitle(line, said):
            kinds = said.kinds if said.kinds - {"source"} or len(texts) == 1 or not said.rest else self.kinds
            section = replace(
                self,
                kinds=kinds or self.kinds,
                period=said.period or self.period,
                placement=said.placement
                or (said.number if "reference" in said.kinds else 0)
                or self.placement,
                repeat=said.repeat or (0 if said.kinds else self.repeat),
            )
        if said.rest or said.letter or said.band or said.number:
            section = replace(section, subject=line)
        claim = claim_in(line)
        if claim and (not self.claim or claim.certainty >= min(self.claim.certainty, Certainty.LIKELY)):
            section = replace(section, claim=claim)
        if (quantity := _quantity(line, said)) is not None:
            section = replace(section, quantity=quantity, quantity_text=line)
        return replace(section, seconds=_duration(texts) or said.seconds or self.seconds)


def _is_subtitle(line: str, said: Meaning) -> bool:
    """Such as "Background", "夜间" or "Background noise (fan stopped)", but not "Reference: ISO 3744"."""
    if not said.rest:
        return not said.number or "reference" in said.kinds
    start = meaning(re.split(r"[(,-]", spelling.fold(line))[0])
    return not start.rest and start.kinds == said.kinds and start.period == said.period and not start.number


def claim_in(line: str) -> Claim | None:
    claims = []
    text = _RESULT.sub(" ", spelling.fold(line, longest=1000))
    clauses = _CLAUSES.split(text)
    for clause in clauses:
        said = meaning(clause)
        parts = [meaning(part) for part in clause.split(",")] if len(said.weightings) > 1 else [said]
        for part in (part for part in parts if part.weighting and not part.letter):
            if part.of_bands or (_ALL.search(clause) and not _ONE_FIGURE.search(clause)):
                claims.append((part.of_bands, Claim(part.weighting, Certainty.SURE, line)))
            elif not _ONE_FIGURE.search(clause):
                beside_bands = len(clauses) > 1 and meaning(text).of_bands
                certainty = (
                    Certainty.HINT
                    if beside_bands or _ELSE.search(spelling.fold(line, longest=1000))
                    else Certainty.LIKELY
                )
                claims.append((False, Claim(part.weighting, certainty, line)))
    return max(claims, key=lambda pair: (pair[0], pair[1].certainty))[1] if claims else None


def _quantity(line: str, said: Meaning) -> str | None:
    """None if the line does not say. A title such as "Sound power test at maximum load" does not."""
    text = spelling.fold(line)
    if re.search(r"l[acz]?eq|等效", text) or (not said.rest and said.kinds and not said.quantity):
        return ""
    if _ONE_FIGURE.search(text) or not said.quantity:
        return None
    if said.quantity in ("max", "min", "other") and (said.symbol or not said.rest or _MAXIMA.search(text)):
        return said.quantity
    if said.quantity == "power" and not said.rest and (said.of_bands or said.symbol or "db" in text):
        return "power"
    return "derived" if not said.rest and re.search("corrected|修正后", text) and not said.kinds else None


def _duration(texts: list[str]) -> float | None:
    """From "Duration: 30 s", or from such a label and the cell beside it."""
    parts = [part for text in texts for part in re.split(r"(?<!\d)[:：=]|[,;，；] ?(?!\d)", text, maxsplit=9)]
    for label, value in pairwise(parts):
        said = meaning(label.strip())
        unit = (spelling.quantity(value.strip()) or (0, ""))[1]
        if said.column == "seconds" or (said.column == "time" and unit):
            with suppress(cells.BadCell):
                return cells.seconds(value.strip(), said.unit)
    return None


def is_note(line: str) -> bool:
    """A footnote holds for the whole sheet, wherever it stands."""
    return _NOTE.match(spelling.fold(line)) is not None


def is_aside(heading: str) -> bool:
    """Whether the heading of an empty column is a remark on the weighting, and no column for the A-level."""
    said, text = meaning(heading), spelling.fold(heading)
    is_sentence = said.of_bands or _ALL.search(text) or re.match("unit|单位|note|注", text)
    return bool(is_sentence and not said.band and claim_in(heading))


def is_footnote(line: str) -> bool:
    """Whether a line under the table speaks of its numbers, and is no form's label for a result."""
    return (
        is_note(line)
        or re.search(r"unit|单位|\bin db|\bare\b|values|数据|^\(|^\W*db", spelling.fold(line)) is not None
    )


def other_quantity(footnote: str) -> str:
    """Such as "max", if a footnote says that the table holds no Leq."""
    said = meaning(footnote)
    whole = said.of_bands or _ALL.search(spelling.fold(footnote))
    return (_quantity(footnote, said) or "") if whole and said.quantity != "power" else ""


def says_overload(text: str) -> bool:
    """Whether a remark in a reading's row says just that."""
    return spelling.word(text) in ("overload", "overloaded", "ovl", "ovld", "过载", "超量程")


def casts_doubt(text: str) -> bool:
    """Whether a remark speaks of an overload, of a reading to leave out, or of levels already corrected."""
    folded = spelling.fold(text, longest=1000)
    if _CORRECTED.search(folded) or "do not use" in folded:
        return True
    return any(
        (_OVERLOAD.search(part) or _VOID.search(part)) and not _DENIAL.search(part)
        for part in re.split("[;,。]", folded)
    )
