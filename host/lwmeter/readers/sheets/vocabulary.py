"""What a sheet's headers and words mean, in English and in Chinese."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from lwmeter.readers import spelling


def _meanings(spellings: dict[str, str]) -> dict[str, str]:
    """From each spelling, as `spelling.word` leaves it, to lwmeter's own name."""
    return {word: name for name, words in spellings.items() for word in (spelling.word(name), *words.split())}


KINDS = _meanings(
    {
        "source": "machine measured 声源 被测声源 被测 被测机器 被测机组 机器 机组 测量值 泵的噪声 "
        "声源噪声 厂界噪声",
        "background": "backgroundnoise bg bkg 背景 背景噪声 背景噪音 背景值 本底 本底噪声",
        "reference": "referencesource referencesoundsource ref rss 标准声源 参考声源 标准声源噪声 标准 参考",
        "outer": "outersurface 外表面 外测量面 第二测量面 第二表面",
        "station": "workstation 工作位置 工位 操作位置",
        "station-background": "workstationbackground 工作位置背景 工作位置背景噪声 工位背景噪声",
        "outer-background": "外表面背景 外表面背景噪声 外测量面背景噪声 第二测量面背景噪声",
    }
)
PERIODS = _meanings({"day": "daytime 昼 昼间 白天", "night": "nighttime 夜 夜间 夜晚"})

# What heads a spreadsheet's own row under the readings.
SUMMARIES = _meanings(
    {
        "mean": "average avg energymean energyaverage 平均 平均值 均值 平均声压级",
        "total": "sum 合计 总计",
        "maximum": "max 最大值",
        "minimum": "min 最小值",
    }
)

REMARK = "note"  # a column that is the user's own
COLUMNS = _meanings(
    {
        "kind": "type readingtype 类型 类别 种类 项目 测量类型 测量项目",
        "position": "pos positionno positionnumber point measurementpoint measuringpoint mic microphone "
        "micposition microphoneposition 测点 测点号 测点编号 测点序号 测点位置 测点名称 测量点 点位 位置 "
        "传声器位置",
        "placement": "rssposition referenceposition 放置 放置位置 摆放位置 布置 声源位置 标准声源位置",
        "period": "时段 测量时段",
        "seconds": "second sec secs s duration times timesec timeseconds ts measurementtime 秒 秒数 时长 "
        "时间s 时间秒 测量时长 持续时间 积分时间 测量时间s 测量时间秒",
        "time": "t 时间 测量时间",  # a duration or the time of day: the cells tell which
        "A": "dba la laeq laeqt leqa lpa lpaeq aweighted aweighting alevel a计权 a声级 a计权声级 "
        "a计权声压级 等效a声级 声级a",
        "LAmax": "max maximum lmax lafmax 最大值 最大声级",
        "LASmax": "",
        "LASmin": "",
        "wav": "file wavfile recording 文件 录音 录音文件",
        "full_scale": "满量程 满刻度",
        "channel": "通道 声道",
        REMARK: "min lmin lamin lafmin 最小值 "
        "notes remark remarks comment comments description where x y z xm ym zm no nr id index row "
        "date start starttime timestamp operator c lc lceq lcpeak dbc lz lzeq dbz 备注 说明 序号 日期 "
        "开始时间 c计权 z计权",
    }
)
UNWEIGHTED = {"", "db", "dbz", "dblin", "dbspl", "分贝"}
A_WEIGHTED = {"", "db", "dba", "dbspl", "分贝", "分贝a"}
SECONDS = {
    "": 1,
    "s": 1,
    "sec": 1,
    "secs": 1,
    "second": 1,
    "seconds": 1,
    "秒": 1,
    "min": 60,
    "分钟": 60,
    "分": 60,
}

_UNIT = re.compile(r"(?:dba?|dbfs|分贝|(?<=[^t])s|sec|秒)$")
_SOME_LEVEL = "(?:leq|lp|l|spl|level|soundlevel|声压级|声级|等效声级|噪声值)"
_A_LEVEL = re.compile(_SOME_LEVEL + "(?:dba|分贝a)")
_ANY_LEVEL = re.compile(_SOME_LEVEL + "(?:db|分贝)?|db")
# What else a meter's export holds: LCpeak, LAIeq, LAE, LAF90, L10 and the like.
_STATISTIC = re.compile(r"l[acz]?[fsi]?(?:max|min|peak|pk|e|eq|0?[15]|10|50|9[059])(?<!leq)|sel|sd")
_LEVEL = re.compile(r"(?:level|声压级|声级)?(?:dba?|分贝)?")
_ROUND_A_BAND = re.compile(
    r"^(?:1/[13] ?)?(?:(?:lzeq|leq|lz|lp|z|octave|oct|band|f)[ _:]*)*|\(?db(?:\(?z\)?)?\)?"
)
_A_MARK = re.compile(r"^(?:laeq|lpa|la|a)(?![a-z])|db ?\(?a\)?")


class Heading(NamedTuple):
    column: str  # a name in COLUMNS, or a band
    kind: str | None = None  # if the column holds the levels of one kind of reading


def heading(text: str) -> Heading | None:
    if len(text) > spelling.MAX_LENGTH:
        return None
    if column := _column(text):
        return Heading(column)
    for cut in range(len(text), 0, -1):  # such as "background 125" or "背景噪声声压级/dB"
        if kind := KINDS.get(spelling.word(text[:cut])):
            column = "A" if _LEVEL.fullmatch(spelling.word(text[cut:])) else _column(text[cut:])
            if column and (column == "A" or column in spelling.BANDS):
                return Heading(column, kind)
    return None


def leading_column(text: str) -> bool:
    """Whether `text` heads the positions or the kinds. Quick, since every cell near the top is tried."""
    return not text[:1].isdigit() and COLUMNS.get(spelling.word(text)) in ("position", "kind")


def subtitle(row: Mapping[int, str]) -> str | None:
    """The kind of the readings below, if a row holds that and nothing else."""
    return KINDS.get(spelling.word(*row.values())) if len(row) == 1 else None


def lacks_weighting(text: str) -> bool:
    return _ANY_LEVEL.fullmatch(spelling.word(text)) is not None


def is_weighted_band(text: str) -> bool:
    """Such as "LAeq 125 Hz" or "125 dB(A)", which would pass for a band with the wrong level."""
    rest, marks = _A_MARK.subn("", spelling.fold(text))
    return marks > 0 and _band(rest) is not None


def _column(text: str) -> str | None:
    word = spelling.word(text)
    bare = _UNIT.sub("", word)
    if column := COLUMNS.get(word) or _band(text) or COLUMNS.get(bare):
        return column
    return "A" if _A_LEVEL.fullmatch(word) else REMARK if _STATISTIC.fullmatch(bare) else None


def _band(text: str) -> str | None:
    return spelling.band(re.sub(r"[()\[\]/_]", "", _ROUND_A_BAND.sub("", spelling.fold(text))).strip(" ,"))
