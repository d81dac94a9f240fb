"""What a layer's shapes stand for: as the user says, or else as its name suggests."""

import re
from dataclasses import dataclass
from fnmatch import fnmatchcase

from lwmeter.errors import UserError
from lwmeter.readers.problems import choices, quoted
from lwmeter.substation.model.equipment import EQUIPMENT

KINDS = (
    "source", "receiver", "boundary", "wall", "barrier", "building", "foliage", "plant", "ground", "contour",
)  # fmt: skip
NONE = "none"

# The first that fits wins. JMD, DGX and GCD are layers of Chinese surveys; `key=value` is OpenStreetMap's.
_SUGGESTIONS = (
    (NONE, r"^lw (noise|receivers)"),  # our own maps
    (NONE, r"标注|注记|文字|尺寸|轴线|图框|图例|填充|\b(anno|dims?|text|iden|patt|hatch|legend)\b"),
    ("barrier", r"屏障|隔声|隔音|防火墙|\bfire ?walls?\b|\bbarriers?\b(?!=)|\bscreens?\b|noise barrier"),
    ("wall", r"围墙|院墙|\b(perimeter|boundary|site) walls?\b|barrier=wall"),
    ("boundary", r"厂界|站界|场界|红线|\bboundary\b|\bproperty line|power=substation"),
    ("receiver", r"敏感|保护目标|预测点|测点|\breceivers?\b|\breceptors?\b|\bdwellings?\b"),
    ("building", r"建筑|房|楼|室|居民地|\bjmd\b|\bbuildings?\b|\bbldgs?\b|\bhouses?\b"),
    ("source", r"声源|主变|变压器|电抗|高抗|风机|\b(source|transformer|(?<!=)reactor|fan)s?\b"),
    ("contour", r"等高线|[首计]曲线|高程点|\b(dgx|gcd|dem|spot heights?|contours?|topo (majr|minr))\b"),
    ("foliage", r"林|\bfoliage\b|\bforest\b|\bwood(s|land)\b|natural=wood"),
    ("plant", r"配电装置|设备区|\bswitchyard\b"),
    ("ground", r"草地|草坪|绿地|农田|\bgrass(land)?\b|\blawns?\b|\bmeadow\b|\bfarmland\b"),
)  # fmt: skip
_RANGES = {
    "source": (0, 180),
    "receiver": (0, 300),
    "ground": (0, 1),
    "wall": (0.1, 50),
    "barrier": (0.1, 50),
}
_HEIGHTS = (0.1, 500)


@dataclass(frozen=True)
class Role:
    """`value` is a height, a source's LWA or equipment, or a ground factor, for shapes that give none."""

    kind: str
    value: float | str | None = None

    @classmethod
    def parse(cls, text: str) -> "Role":
        """Such as `building`, `barrier:6` or `source:transformer-110`."""
        kind, _, value = (part.strip().casefold() for part in text.replace("：", ":").partition(":"))
        if kind not in (*KINDS, NONE):
            raise UserError(f"{quoted(kind)} is not a kind of layer. {choices(kind, (*KINDS, NONE))}")
        if not value or (kind == "source" and value in EQUIPMENT) or (kind, value) == ("barrier", "planned"):
            return cls(kind, value or None)
        if kind in ("boundary", "contour", NONE):
            raise UserError(f"{quoted(text)}: a layer of the kind {kind} takes no value.")
        low, high = _RANGES.get(kind, _HEIGHTS)
        if not re.fullmatch(r"\d+(\.\d*)?", value, re.ASCII) or not low <= float(value) <= high:
            others = f", or equipment. {choices(value, EQUIPMENT)}" if kind == "source" else "."
            raise UserError(f"{quoted(text)}: after the colon give a number from {low} to {high}{others}")
        return cls(kind, float(value))


def parse_choice(text: str) -> tuple[str, Role]:
    """`LAYER=KIND`, as on the command line."""
    layer, equals, role = text.replace("＝", "=").rpartition("=")
    if not equals or not layer.strip():
        raise UserError(f"--layer {quoted(text)}: write the layer's name and its kind, as in 围墙=wall:2.3.")
    return layer.strip(), Role.parse(role)


def suggested(layer: str) -> Role:
    # A bound drawing's layers are called "drawing$0$layer".
    name = re.sub(r"[\s_\-.\d]+", " ", re.split(r"\$\d+\$|\|", layer)[-1].casefold()).strip()
    return Role(next((kind for kind, pattern in _SUGGESTIONS if re.search(pattern, name)), NONE))


def assign(layers: list[str], hidden: set[str], chosen: dict[str, Role]) -> dict[str, Role]:
    """A name in `chosen` may have * and ?. The last that fits a layer holds."""
    roles = {layer: Role(NONE) if layer in hidden else suggested(layer) for layer in layers}
    for name, role in chosen.items():
        meant = [name] if name in roles else [one for one in layers if _fits(one, name)]
        if not meant:
            raise UserError(f"There is no layer {quoted(name)}. {choices(name, layers[:200])}")
        roles.update(dict.fromkeys(meant, role))
    return roles


def _fits(layer: str, pattern: str) -> bool:
    return fnmatchcase(layer.casefold(), pattern.casefold().replace("[", "[[]"))
