"""The header words are data, so these guard against slips in it."""

import pytest

from lotsched.plan import KINDS
from lotsched.plan.columns import fields_of
from lotsched.sheets.importing.phrases import ranked
from lotsched.sheets.importing.target import Target
from lotsched.sheets.importing.words.headers import ENTRIES, HEADERS, TABLES
from tests.sheets.support import small_plant

TARGETS = [Target({"format": 2, "kind": name}, table.name) for name, kind in KINDS.items() for table in kind.TABLES]


def test_every_entry_belongs_to_a_field_or_a_table():
    fields = {f"{target.table.name}.{name}" for target in TARGETS for name in target.fields}
    settings = {name for kind in KINDS.values() for name in fields_of(kind.SETTINGS)}
    used = {entry for field in fields for entry in ENTRIES.get(field, [field.partition(".")[2]])} | settings
    assert ENTRIES.keys() <= fields
    assert {entry for entries in ENTRIES.values() for entry in entries} <= HEADERS.keys() <= used
    assert TABLES.keys() <= {target.table.name for target in TARGETS}


@pytest.mark.parametrize("table", ["orders", "receipts", "products", "components", "routings", "changeovers"])
def test_no_header_is_lost_to_another_field_of_its_table(table):
    target = Target(small_plant(), table)
    lost = {
        phrase: meaning and meaning.field.name
        for name in target.table.fields.keys() - {"store"}
        for entry in ENTRIES.get(f"{table}.{name}", [name])
        for tier, phrase in ranked(HEADERS.get(entry, {}))
        if tier is not None and (not (meaning := target.vocabulary.meaning(phrase)) or meaning.field.name != name)
    }
    assert not lost
