"""Numbers and names as messages show them."""

import math
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

_LONGEST_QUOTE = 60


def figure(value: float) -> str:
    """A number as a planner would write it: 1,250, 12.5 or 0.000077."""
    size = abs(value)
    if size < 1e-9:
        return "0"
    if not size < 1e15:
        return f"{value:g}"
    decimals = 0 if size >= 10_000 else 2 if size >= 1 else 2 - math.floor(math.log10(size))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def percent(share: float) -> str:
    return f"{figure(round(100 * share, 1))} %"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def multiple_text(multiple: float) -> str:
    return "whole number" if multiple == 1 else f"multiple of {figure(multiple)}"


def quoted(value: object) -> str:
    """A cell's value, cut short if it is long."""
    text = f"{value:.12g}" if isinstance(value, float) else str(value)
    text = text[:_LONGEST_QUOTE].encode(errors="replace").decode() + "…" * (len(text) > _LONGEST_QUOTE)
    return f'"{text}"' if isinstance(value, str) else text


def listed(names: Sequence[str], last_joint: str = "and", most: int = 6) -> str:
    if len(names) > most:
        return f"{', '.join(names[: most - 1])} {last_joint} {len(names) - most + 1} more"
    return f" {last_joint} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def did_you_mean(typed: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, with a space before it; or nothing."""
    by_folded = {name.casefold().strip(): name for name in known}
    nearest = get_close_matches(typed[:200].casefold().strip(), by_folded, n=1)
    return f" Did you mean {quoted(by_folded[nearest[0]])}?" if nearest else ""
