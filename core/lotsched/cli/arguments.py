"""Values that more than one command takes."""

import argparse
import math


def seconds(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f'"{text}" is not a time. Give seconds above 0, such as 30 or 2.5.')
    return value
