"""Which units are counted, and not measured. A product in such a unit is made in whole lots."""

_SINGULARS = (
    "pc piece ea each unit item part pair set kit dozen",
    "bag barrel bottle box bucket bundle can carton case coil crate cup drum jar keg pack packet pail pallet",
    "rack reel roll sack sheet tin tray tub tube vial",
    "bx cs ctn pal pce pk plt",
    "st stk stck stück stueck karton kiste palette paletten flasche flaschen",
    "pièce unité boîte pieza unidad unidade ud pza pz pezzo pezzi caja peça caixa stuk szt ks",
)
_PIECES = frozenset(word + plural for line in _SINGULARS for word in line.split() for plural in ("", "s", "es"))


def is_counted_in_pieces(unit: str | None) -> bool:
    """By the first word, so that "cases of 12" counts and "1000 pcs" does not."""
    words = (unit or "").casefold().split()
    return bool(words) and words[0].rstrip(".,") in _PIECES
