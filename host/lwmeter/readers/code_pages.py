"""Text that is not Unicode: Chinese or Western, if it reads as such. Any other code page is refused.

Nearly any bytes decode in nearly any code page, and a name or two is too little for a statistical detector.
So a code page is taken only where it gives words that its languages could have.
"""

import re

# Western text often decodes as GB18030 too ("°C" is 癈), but its accents stand alone or inside a word.
# Chinese shows as full-width punctuation, a pair of high bytes outside a word, or a four-byte code.
_CHINESE = re.compile(
    rb"[\xa1-\xa3][\xa1-\xfe]|(?<![a-z])[\x81-\xfe]{2}|(?:[\x81-\x84\x90-\x9a]\d[\x81-\xfe]\d)"
)
_FULL_WIDTH, _COMMON, _RARER = (
    range(0xA1, 0xA4),
    range(0xB0, 0xD8),
    range(0xD8, 0xF8),
)  # GB 2312's first bytes
_SHEET_WORDS = re.compile("测点|測點|背景|声源|聲源|噪声|噪聲|压缩机|壓縮機")
# Korean shares its bytes with the common Chinese characters. Most of its names and notes are of these.
_KOREAN = frozenset(
    "가각간강개거검경계고공과관광교구국권규그기김나남내년노니다단대도동라로록류를리마명모무문미민박반방배번변보부비"
    "사산삼상서석선성소송수순스승시식신실아안압양어업에여연영오온용우운울원위유윤은을음의이인일임자장재전점정제조"
    "종주준중지진차창척철체최축측치태터트펌표프하한해험현형호홍화환황회훈희"
)
_ALPHABETS = (
    "äöüß", "àâæçéèêëîïôœùûüÿ", "áéíóúñüïàèòç", "áâãàçéêíóôõú", "àèéìòù", "åäöé", "æøåé",
)  # fmt: skip
_WORD = re.compile(r"(?:[A-Za-z]|[^\x00-\x7f])+")
_STRAY_SIGN = re.compile(
    r"[£¥¹¯¿¼¾¡¦¤¨¬¸]+[A-Za-zÀ-ÿ]|[A-Za-zÀ-ÿ][£¥¹¯¿¼¾¡¦¤¨¬¸]|[a-z][³±¶][a-zà-ÿ]|[a-z]{3}³"
)
# A run of high bytes, two characters of Shift JIS, or one of UTF-8 beside a stray byte.
_NOT_WESTERN = re.compile(
    rb"[\x80-\xff]{4}|(?:[\x82-\x98][\x40-\xfc]){2}|[\xc2-\xc5][\x80-\xbf]|[\xe2-\xe9][\x80-\xbf]{2}"
)


def recognised(content: bytes) -> str | None:
    if _CHINESE.search(content) and _is_chinese(content):
        return "gb18030"
    return "cp1252" if _is_western(content) else None


def _decoded(content: bytes, code_page: str) -> str:
    try:
        return content.decode(code_page)
    except UnicodeDecodeError:
        return ""


def _is_chinese(content: bytes) -> bool:
    """Chinese is mostly GB 2312's 3,755 common characters. The bytes of other scripts give rare ones."""
    text = _decoded(content, "gb18030")
    if not text or _SHEET_WORDS.search(text):
        return bool(text)
    codes = [character.encode("gb18030") for character in set(text) if not character.isascii()]
    letters = [code for code in codes if code[0] not in _FULL_WIDTH and len(code) == 2]
    common = sum(code[0] in _COMMON and code[1] > 0xA0 for code in letters)
    rarer = sum(code[0] in _RARER and code[1] > 0xA0 for code in letters)
    if _is_korean(content) or (letters and _is_cyrillic_or_greek(content)):
        return False
    if common + rarer == len(letters):  # a given name often has a rarer character, as 王婷婷 does
        return common > 0 or not letters
    return common >= 0.6 * len(letters) and not _is_big5(content, common / len(letters))


def _is_korean(content: bytes) -> bool:
    syllables = [character for character in _decoded(content, "cp949") if not character.isascii()]
    return len(syllables) > 1 and sum(map(_KOREAN.__contains__, syllables)) > 0.6 * len(syllables)


def _is_cyrillic_or_greek(content: bytes) -> bool:
    """All their letters lie over 0xBF. A word is one capital and then small letters, which lie together."""
    word = rb"(?<![\x80-\xff])(?:[\xc0-\xff][\xdc-\xff]{3,}|[\xe0-\xff][\xc0-\xdf]{3,})(?![\x80-\xff])"
    return re.search(word, content) is not None and not re.search(rb"[\xa1-\xb7\xb9-\xbf]", content)


def _is_big5(content: bytes, share: float) -> bool:
    """Whether more than that `share` of the characters are common ones in Taiwan's code page."""
    codes = [c.encode("cp950") for c in set(_decoded(content, "cp950")) if not c.isascii()]
    return bool(codes) and sum(code[0] < 0xC7 for code in codes) > max(share, 0.95) * len(codes)


def _is_western(content: bytes) -> bool:
    """Each word has the letters of one language. Czech or Polish read this way has not: Dvoøák, Wa³êsa."""
    text = _decoded(content, "cp1252")
    if not text or _NOT_WESTERN.search(content):
        return False
    for word in {word for word in _WORD.findall(text) if not word.isascii()}:
        accented = [
            letter
            for letter in word.lower()
            if letter.isalpha() and letter not in "µºª" and not letter.isascii()
        ]
        foreign = len(accented) > 1 and not re.search("[A-Za-z]", word)
        if (
            foreign
            or _STRAY_SIGN.search(word)
            or not any(set(accented) <= set(known) for known in _ALPHABETS)
        ):
            return False
    return True
