"""A name for a file that every system accepts."""

import re


def file_stem(title: str) -> str:
    return re.sub(r'[\\/:*?"<>|\s]+', " ", title).strip(" .")[:80] or "Untitled"
