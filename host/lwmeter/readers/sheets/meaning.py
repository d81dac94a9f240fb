"""What a heading or a title says, taken apart: "背景噪声 LAeq" is a kind, a weighting and a quantity."""

import re
from dataclasses import dataclass
from functools import lru_cache

from lwmeter.readers import spelling
from lwmeter.readers.sheets import vocabulary

_LATIN = "[a-z]"


def _words(pattern: str) -> re.Pattern[str]:
    """English words count only when they are whole. Chinese has no spaces to tell."""
    edge = f"(?:(?<!{_LATIN})|(?!{_LATIN}))"
    return re.compile(f"{edge}(?:{pattern}){edge}")


_DURATION = re.compile(
    f"(?:({vocabulary.DURATIONS})|{vocabulary.TIMES})t?(?:in)?(h*mmss|{'|'.join(vocabulary.SECONDS)})"
)
_DECIMAL = re.compile(r"[0-9]+\.[0-9]+")
_OVERLOAD = re.compile(vocabulary.OVERLOAD)
# Lp, LpA, LAeq,T, LeqA, LZFmax, LCpeak, LAF90, LWA and their like.
_SYMBOL = _words(
    r"l(?P<sort>p|w|f(?=eq|z))?(?P<weighting>[acz]|lin)?(?P<time>[fsi](?:t[35])?)?"
    r"(?P<quantity>eqi?|,eq| ?\(?(?:max|min)\)?|(?:peak|pk)(?: ?\(?max\)?)?|e|"
    r"(?:0?[15]|10|50|9[059])(?:\.0)?%?(?![0-9]))?"
    r"(?P<after>(?<=eq)[acz])?(?:,? ?t|,? ?(?P<lasting>[0-9]{1,4} ?(?:s|min)))?"
    # L1, L2, L3 must not pass for a percentile and two repeats.
    r"(?<!l(?=[2-9]\b))(?<!la(?=[2-9]\b))"
)
_BACKGROUND_SYMBOL = re.compile(r"(?<![a-z])l(?:['′]{2}|\"|['′_]*p\w{0,3} ?\(b\))")  # L''pA, LpA(B)
_FOREIGN = _words(r"[bd][- ]?(?:weight(?:ed|ing)|计权)|db ?\([bd]\)|db ?(?:fs|v|u)|intensity|声强级?")
_UNWEIGHTED = _words(
    r"(?:not|non|without|no)[- ](?:[ac][- ]?)?weight(?:ed|ing)|[ac][- ]?weighting (?:removed|taken off)|"
    r"un-?weighted|(?:未经?|不|非|无|去除)加?[ac]? ?计权|线性计权"
)
_LINEAR = _words("linear|lin|flat|线性")
_WEIGHTED = _words(
    r"(?<!time )(?:weight(?:ing|ed)?|wei|filter|计权(?:方式|网络)?)[ :=]+"
    r"\(?([acz])\)?(?![- ]?(?:weight|计权))|"
    r"([acz])\)?[- ]?(?:weight(?:ed|ing)?|wtd|计 ?权|加权|权|(?=声 ?级|level))|"
    r"(?:db|分贝) ?[(\[]?([acz])(?:[)\]]|(?![- ]?(?:weight|计权)))|\(([acz])\)"
)
_REPEAT = _words(
    r"第? ?([0-9]{1,2}|[一二三四五六七八九十]) ?[次遍]|"
    r"(?:run|reading|repeat|rep|trial|take|读数|测量)[ #.]*([0-9]{1,2})(?![0-9.,k])|"
    r"([0-9]{1,2})(?:st|nd|rd|th)(?![- ]oct)(?: (?:run|reading))?"
)
_PLACEMENT = _words(r"(?:placement|(?:放置|摆放|声源)位置|放置)[ #]*([0-9]{1,2})")
_PERIOD = _words("|".join(sorted(vocabulary.PERIODS, key=len, reverse=True)))
_KINDS = {name: _words(pattern) for name, pattern in vocabulary.KINDS.items()}
_QUANTITIES = {name: _words(pattern) for name, pattern in vocabulary.QUANTITIES.items()}
_BANDS, _LEVELS, _TOTALS, _FILLERS = map(
    _words, (vocabulary.BANDS, vocabulary.LEVELS, vocabulary.TOTALS, vocabulary.FILLERS)
)
_FREQUENCY = re.compile(
    r"(?<![0-9a-z.,])[0-9][0-9.,' ]*(?:[k千][0-9]*)?(?:e\+[0-9]+)? ?(?:hz|赫兹?)?(?![0-9a-z])"
)


@dataclass(frozen=True)
class Meaning:
    column: str = ""  # a name in vocabulary.COLUMNS, or "time", if the whole text heads such a column
    unit: float = 1  # of a column of durations, in seconds
    kinds: frozenset[str] = frozenset()
    period: str = ""
    placement: int = 0
    repeat: int = 0
    weightings: frozenset[str] = frozenset()
    letter: bool = False  # the weighting is a lone letter, which may as well name a machine or a side
    quantity: str = ""  # a name in vocabulary.QUANTITIES
    symbol: bool = False  # such as LAeq
    slow: bool = False
    seconds: float = 0  # as in LAeq,30s
    band: str = ""
    number: int = 0  # a whole number that stands alone, which 8, 10 or 63 may be as well as a band
    of_bands: bool = False  # it speaks of octaves, a spectrum or frequencies
    level: bool = False
    total: bool = False
    rest: str = ""  # what is not understood

    @property
    def kind(self) -> str:
        return kind_of(self.kinds)

    @property
    def weighting(self) -> str:
        return min(self.weightings) if len(self.weightings) == 1 else ""

    @property
    def is_level(self) -> bool:
        """Whether it can head a column of levels by itself."""
        return not (self.rest or self.column) and bool(
            self.level or self.weightings or self.band or self.total
        )


def kind_of(words: frozenset[str]) -> str:
    """The kind of reading that these words name together, as "outer" and "background" do."""
    place = next((name for name in ("outer", "station") if name in words), "")
    if "background" in words:
        return f"{place}-background" if place else "background"
    return place or next((name for name in ("reference", "source") if name in words), "")


class _Text:
    """A text from which each thing is struck out once it is understood."""

    def __init__(self, text: str) -> None:
        text = re.sub(r"[{}$]", "", spelling.fold(text))
        if _BACKGROUND_SYMBOL.search(text):
            text = f"background {text.replace('(b)', ' ')}"
        text = re.sub(r"(?<![a-z])l['′\"]*_?", "l", text).replace("(st)", " source ")
        self.left = re.sub(r"(?<=[\u4e00-\u9fff]) (?=[\u4e00-\u9fff])", "", text.replace("_", " "))

    def take(self, pattern: re.Pattern[str]) -> list[re.Match[str]]:
        found = list(pattern.finditer(self.left))
        self.left = pattern.sub(" ", self.left) if found else self.left
        return found

    def take_number(self, pattern: re.Pattern[str]) -> int:
        digits = next((part for match in self.take(pattern) for part in match.groups() if part), "0")
        return int(digits) if digits.isdigit() else "一二三四五六七八九十".index(digits) + 1

    def take_band(self) -> tuple[str, int]:
        """The band, and the plain number, if there is just one number left."""
        self.left = re.sub(r"^\W*([acz])(?=[0-9])", r"\1 ", self.left)
        if len(found := _FREQUENCY.findall(self.left)) != 1:
            return "", 0
        digits = found[0].strip(" ,")
        band, number = spelling.band(digits) or "", int(digits) if digits.isdigit() and len(digits) < 4 else 0
        if band or number:
            self.take(_FREQUENCY)
        return band, number


@lru_cache(maxsize=65_536)
def meaning(text: str) -> Meaning:
    if _DECIMAL.fullmatch(text) and not spelling.band(text):  # as nearly every cell is
        return Meaning(rest=text)
    if column := _column(text):
        return column
    if band := spelling.band(text):
        return Meaning(band=band, number=int(text) if text.isdecimal() and len(text) < 4 else 0)
    words = _Text(text)
    foreign = bool(words.take(_FOREIGN))
    weightings = {"Z"} if words.take(_UNWEIGHTED) else set()
    linear = bool(words.take(_LINEAR))
    weightings |= {part.upper() for match in words.take(_WEIGHTED) for part in match.groups() if part}
    symbols = words.take(_SYMBOL)

    repeat, placement = words.take_number(_REPEAT), words.take_number(_PLACEMENT)
    of_bands, level = (
        bool(words.take(_BANDS)),
        bool(words.take(_LEVELS) or symbols or weightings or linear or foreign),
    )
    band, number = words.take_band()
    quantities = {name for name, pattern in _QUANTITIES.items() if words.take(pattern)}

    kinds = frozenset(name for name, pattern in _KINDS.items() if words.take(pattern))
    periods = {vocabulary.PERIODS[match[0]] for match in words.take(_PERIOD)}
    total = bool(words.take(_TOTALS))
    words.take(_FILLERS)
    rest = spelling.word(words.left) or ("..." if len(text) > 2 * spelling.MAX_LENGTH else "")
    if rest:  # among other words, Li, Lai and Lin are names, and a compressor may be linear
        symbols = [s for s in symbols if s["sort"] or len(s["quantity"] or "") > 1]
    weightings |= {"Z"} if linear and (of_bands or not rest) else set()
    weightings |= {w[0].upper().replace("L", "Z") for s in symbols if (w := s["weighting"] or s["after"])}
    quantities |= set(map(_quantity, symbols)) | ({"other"} if foreign else set())
    letter = rest in ("a", "c", "z") and not weightings
    lasting = next((spelling.quantity(s["lasting"]) for s in symbols if s["lasting"]), None)
    return Meaning(
        kinds=kinds,
        period=min(periods) if len(periods) == 1 else "",
        placement=placement,
        repeat=repeat,
        weightings=frozenset([rest.upper()] if letter else weightings),
        letter=letter,
        quantity=next((name for name in _QUANTITIES if name in quantities), ""),
        symbol=bool(symbols),
        slow=any(symbol["time"] == "s" for symbol in symbols),
        seconds=lasting[0] * vocabulary.SECONDS[lasting[1]] if lasting else 0,
        band=band,
        number=number,
        of_bands=of_bands,
        level=level,
        total=total,
        rest="" if letter else rest,
    )


def _quantity(symbol: re.Match[str]) -> str:
    name = (symbol["quantity"] or "").strip(" ,()")
    if symbol["sort"] == "w":
        return "power"
    if (symbol["time"] == "i" and symbol["sort"] != "p") or "t" in (
        symbol["time"] or ""
    ):  # impulse weighting or Takt maxima; the i of LpAi is an index
        return "other"
    return name if name in ("", "eq", "max", "min") else "other"


def _column(text: str) -> Meaning | None:
    word = spelling.word(text)
    if name := vocabulary.COLUMNS.get(word) or vocabulary.COLUMNS.get(re.sub("(?:dbfs|db|s)$", "", word)):
        return Meaning(column=name)
    if _OVERLOAD.fullmatch(word):
        return Meaning(column="overload")
    if match := _DURATION.fullmatch(word):
        is_duration = match[1] or (match[2] and not match[2].startswith("h"))
        return Meaning(column="seconds" if is_duration else "time", unit=vocabulary.SECONDS.get(match[2], 1))
    return None
