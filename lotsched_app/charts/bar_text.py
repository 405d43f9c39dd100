"""What a bar says, as far as it has room. Words are never cut: a bar that is too small says less."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

# A line may end at a space, or after a hyphen or a slash. "150 g", "Part 5" and "(step 20)" stay together.
_WORDS = re.compile(r"\d+ [a-z%]{1,2}\b,?\s*|\w+ \d\d?$|\(step \d+\)|[^\s/-]*[/-]+\s*|[^\s/-]+\s*")
# A name with a description that takes more lines than this is harder to read than the name alone.
_MOST_LINES_OF_PARTS = 3
WidthOf = Callable[[str], float]


class Wording(NamedTuple):
    """`names` are the ways to name a run, the fullest first. So are the `details`, which go on a line of their own."""

    names: tuple[tuple[str, ...], ...]
    details: tuple[str, ...] = ()


class BarText(NamedTuple):
    lines: tuple[str, ...]
    is_upright: bool = False


def fitted(
    wording: Wording, width: float, height: float, line_height: float, width_of: WidthOf, margin: float = 0.0
) -> BarText | None:
    """Level text comes before upright text, and a name with its details before a fuller name without.

    The `margin` is kept free, but one level line may fill a thin bar to its edges, and so may upright lines.
    """
    level_lines = int(max(height - margin, min(height, line_height)) // line_height)
    ways = (width - margin, level_lines, False), (height - margin, int(width // line_height), True)
    for room, most_lines, is_upright in ways:
        if text := _named(wording, room, most_lines, width_of):
            return text._replace(is_upright=is_upright)
    return None


def _named(wording: Wording, room: float, most_lines: int, width_of: WidthOf) -> BarText | None:
    if not most_lines:
        return None
    detail = next((detail for detail in wording.details if width_of(detail) <= room), None)
    plain = None
    for lines in _headings(wording, room, width_of):
        if detail and len(lines) < most_lines:
            return BarText((*lines, detail))
        if plain is None and len(lines) <= most_lines:
            plain = BarText(lines)
    if plain and most_lines == 1:
        longer = (f"{plain.lines[0]} · {detail}" for detail in wording.details)
        return plain._replace(lines=(next((line for line in longer if width_of(line) <= room), plain.lines[0]),))
    return plain


def _headings(wording: Wording, room: float, width_of: WidthOf) -> Iterator[tuple[str, ...]]:
    """The lines of each name that fits the width. Its parts have lines of their own, or else share one."""
    for parts in wording.names:
        wrapped = [lines for part in parts if (lines := wrap(part, room, width_of))]
        if len(wrapped) == len(parts) and (len(parts) == 1 or sum(map(len, wrapped)) <= _MOST_LINES_OF_PARTS):
            yield tuple(line for lines in wrapped for line in lines)
            if len(parts) > 1 and width_of(joined := " · ".join(parts)) <= room:
                yield (joined,)


def wrap(text: str, room: float, width_of: WidthOf) -> list[str] | None:
    """None if a word is wider than the room. A short code such as FG-1030 stays whole, or it would read as two."""
    if width_of(text) <= room:
        return [text]
    lines: list[str] = []
    for word in _WORDS.findall(text) if " " in text or text.count("-") > 1 else [text]:
        if lines and width_of((lines[-1] + word).rstrip()) <= room:
            lines[-1] += word
        elif width_of(word.rstrip()) <= room:
            lines.append(word)
        else:
            return None
    return [line.rstrip() for line in lines]
