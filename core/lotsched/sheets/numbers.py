"""Numbers and durations as people write them."""

import math
import re
from typing import Literal

DecimalMark = Literal[".", ","]
DECIMAL_MARKS: tuple[DecimalMark, ...] = (".", ",")


class Unreadable(ValueError):
    """A cell that cannot be used. The message follows the quoted value: "is not a number. Enter …"."""


class Ambiguous(Unreadable):
    """A cell with two readings."""


def _spelling(mark: str, other: str) -> re.Pattern[str]:
    # Groups of two are the Indian lakh and crore.
    whole = rf"\d*|[1-9]\d{{0,2}}(?P<gap>[{other} '])(?:\d{{2,3}}(?P=gap))*\d{{3}}"
    return re.compile(rf"(?P<whole>{whole})(?:[{mark}](?P<part>\d*))?(?P<power>[eE][-+]?\d{{1,3}})?")


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}
# Most numbers of a long list: one or two decimals leave no doubt of the mark.
_PLAIN_FRACTION = re.compile(
    r"(?:\d{1,15}|[1-9]\d{0,2}(?:,\d{3}){1,4})(?P<point>\.)\d\d?|(?:\d{1,15}|[1-9]\d{0,2}(?:\.\d{3}){1,4}),\d\d?"
)
_MONEY = r"(?:[A-Z]{0,2}[$€£¥₹₩₺₽]|EUR|USD|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|CZK|kr\.?|zł|Kč)"
_COUNTED = r"(?i:pcs?\.?|pieces?|ea|each|units?|stk\.?)"
_DRESSED = re.compile(rf"([-+]?) ?(?:{_MONEY} ?)?([-+]?)([\d.,][\d.,' eE+-]*?)(?:[.,]-)? ?(?:{_MONEY}|{_COUNTED})?(-?)")
_LOOKALIKES = str.maketrans("−–’‘\xa0\u202f\u2009．，０１２３４５６７８９", "--''   .,0123456789")
_CLOCK = re.compile(r"(\d{1,7}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?h(?:rs?)?)?")
_SPOKEN = re.compile(
    r"(?:(\d[\d.,]*) ?(?:h|hrs?|hours?|std)\.? ?)?(?:(\d[\d.,]*) ?(?:m|mins?|minutes?)\.? ?)?"
    r"(?:(\d[\d.,]*) ?(?:s|secs?|seconds?))?"
)


def readings(text: str) -> dict[DecimalMark, float]:
    """What the text means under each decimal mark that gives it a meaning."""
    if text.isascii() and text.isdigit() and len(text) < 300:
        return dict.fromkeys(DECIMAL_MARKS, float(text))
    if plain := _PLAIN_FRACTION.fullmatch(text):
        mark: DecimalMark = "." if plain["point"] else ","
        return {mark: float(text.replace(",", "") if mark == "." else text.replace(".", "").replace(",", "."))}
    if ":" in text or "/" in text:
        return {}
    text = (text if text.isascii() else text.translate(_LOOKALIKES))[:400].strip()
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    dressed = _DRESSED.fullmatch(text)
    if not dressed or len(sign := dressed[1] + dressed[2] + dressed[4]) > 1:
        return {}
    found: dict[DecimalMark, float] = {}
    for mark in DECIMAL_MARKS:
        parts = _SPELLINGS[mark].fullmatch(dressed[3])
        if parts and (parts["whole"] or parts["part"]):
            whole = parts["whole"].replace(parts["gap"], "") if parts["gap"] else parts["whole"]
            if math.isfinite(number := float(f"{sign}{whole or 0}.{parts['part'] or 0}{parts['power'] or ''}")):
                found[mark] = number + 0.0
    return found


def is_money(text: str) -> bool:
    """Whether it is a number with a currency."""
    return bool(re.search(_MONEY, text) and readings(text))


def parse_number(text: str, decimal_mark: DecimalMark | None = None) -> float:
    """Reads 1,250.5, 1.250,5, 1 250, € 12 or 7.7e-05. `decimal_mark` only settles what has two readings, as 1.250."""
    return settle(readings(text), decimal_mark)


def settle(found: dict[DecimalMark, float], decimal_mark: DecimalMark | None) -> float:
    """The one reading that holds."""
    if not found:
        raise Unreadable("is not a number. Enter one, such as 1250 or 12.5.")
    if len(found) == 1 or found["."] == found[","]:
        return next(iter(found.values()))
    if decimal_mark is None:
        small, large = sorted(found.values(), key=abs)
        raise Ambiguous(f"could be {small:g} or {large:.0f}. Choose the decimal mark.")
    return found[decimal_mark]


def parse_duration(text: str, decimal_mark: DecimalMark | None = None) -> float | None:
    """The hours in 1:30, 1:30:15, 90 min, 1.5 h or 1h 30m. None if the text names no unit of time."""
    text = " ".join(text[:100].lower().split())
    if clock := _CLOCK.fullmatch(text):
        return (3600 * int(clock[1]) + 60 * int(clock[2]) + float((clock[3] or "0").replace(",", "."))) / 3600
    spoken = _SPOKEN.fullmatch(re.sub(r"(?<=\dh)([0-5]\d)$", r"\1m", text))
    if not text or not spoken:
        return None
    parts = zip(spoken.groups(), (1, 60, 3600), strict=True)
    return sum(parse_number(part, decimal_mark) / per_hour for part, per_hour in parts if part)


def tidy(number: float) -> float:
    """Drops the noise that a change of unit leaves in the last digits. A whole number becomes an int, as in files."""
    short = float(f"{number:.12g}")
    number = short if abs(short - number) <= 1e-15 * abs(number) else number
    return int(number) if abs(number) < 1e15 and number == int(number) else number


def spell_number(number: float, decimal_mark: str = ".") -> str:
    """All the digits, and only one reading: 1.125 gets a fourth decimal, or it could be taken for 1125."""
    text = repr(float(number) + 0.0).removesuffix(".0")
    if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text):
        text += "0"
    return text.replace(".", decimal_mark)
