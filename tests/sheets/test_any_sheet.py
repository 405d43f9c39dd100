"""Whatever a sheet holds, the answer is a message or rows whose cells the plan accepts."""

from hypothesis import given, settings
from hypothesis import strategies as st

from lotsched.plan import KINDS, units_of
from lotsched.plan.cells import read_row
from lotsched.sheets.csv_export import table_csv
from tests.sheets.support import outcome_of, plant, said, wheel

HEADERS = (
    "Product|Machine|Rate|Due|Qty|From|To|Time|Setup (min)|Rate (min/unit)|Demand per shift|Start|End|Component|Stock|"
    "Due time|Transport|Ships with|Runs per cycle|Keeps setup|Cost (m)|A-7|00123|Filler|2027-03-05|Mar 2027|8||()|"
    "Total|"
    "Status|Open qty|Delivered|Unit|Base quantity|Run time (min)|Batch size|Operation|Location|Date|Due week|KW 10|"
    "Order|Year|Stock 28.02.2027|Qty per 100|Qty (g)|Measure|Cancelled|Price unit|Cost"
)
CELLS = (
    "A-7|a-7|123|Filler|New||-|0|1|2.5|1.250|-3|1e300|1:30|2027-03-04|03/04/2027|46450|yes|kit|Total|#N/A|min|x|"
    "Closed|Open|kg|g|Demand|[A-7] x|[New] y|KW 60|Mar|1e-9|1e12"
)
TARGETS = [
    (draft, table.name) for draft in (plant(), wheel(), plant(calendar=None)) for table in KINDS[draft["kind"]].TABLES
]


@settings(max_examples=250)
@given(
    st.sampled_from(TARGETS),
    st.randoms(use_true_random=False),
    st.sampled_from(["replace", "append", "update", "sync"]),
)
def test_any_sheet_gives_a_message_or_valid_rows(target, chance, mode):
    draft, table = target
    tables = {table.name: table for table in KINDS[draft["kind"]].TABLES}
    needed = [field.column.label for field in tables[table].fields.values() if field.required and chance.random() < 0.8]
    headers = needed + chance.choices(HEADERS.split("|"), k=chance.randint(1, 5))
    usual = {"Product": "A-7", "Machine": "Filler", "From": "A-7", "To": "A-7", "Component": "A-7"}
    rows = [
        [chance.choice(CELLS.split("|")) if chance.random() < 0.3 else usual.get(header, "2") for header in headers]
        for _ in range(chance.randint(0, 3))
    ]
    choices = {"mode": mode, "skip_bad_rows": chance.random() < 0.3, "unknown": chance.choice([None, "add", "skip"])}
    outcome = outcome_of(table_csv(headers, rows, ";"), table, draft, **choices)
    outcome = outcome.steps[0]
    assert bool(outcome.changes) != bool(said(outcome, "error"))
    # A product that is added by its name alone may still lack a rate, which a warning says.
    for name, new_rows in ((name, outcome.changes[name]) for name in outcome.records if outcome.changes):
        assert all(not read_row(tables[name].row_type, row, name, 0, units_of(draft).clock)[1] for row in new_rows)
