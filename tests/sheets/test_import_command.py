import json
import shutil

import pytest

from lotsched.cli import main
from lotsched.sheets.plan_export import plan_workbook
from tests.sheets.support import SAMPLES, order, plant

EXPECTED = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))

ERP_EXPECTED = json.loads((SAMPLES / "erp" / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture
def plan(tmp_path):
    return shutil.copyfile(SAMPLES / "plant.lotsched", tmp_path / "plant.lotsched")


def run(*arguments):
    return main(["import", *map(str, arguments)])


@pytest.mark.parametrize("name", EXPECTED)
def test_each_sample_gives_its_rows_or_its_message(name, capsys):
    expected = EXPECTED[name]
    status = run(SAMPLES / expected["plan"], expected["table"], SAMPLES / name, "--out", "-")
    out, err = capsys.readouterr()
    if "rows" in expected:
        assert (status, json.loads(out)[expected["table"]]) == (0, expected["rows"])
    else:
        assert (status, out) == (2, "")
        assert all(word.lower() in err.lower() for word in expected["message_names"])


@pytest.mark.parametrize("name", ERP_EXPECTED)
def test_each_erp_sample_gives_its_rows_or_its_message(name, capsys):
    expected, folder = ERP_EXPECTED[name], SAMPLES / "erp"
    status = run(folder / expected["plan"], expected["table"], folder / name, *expected.get("flags", ()), "--out", "-")
    out, err = capsys.readouterr()
    if "rows" in expected:
        rows = json.loads(out)[expected["table"]]
        assert len(rows) == len(expected["rows"])
        assert [
            {name: row.get(name, 0) for name in wanted} for row, wanted in zip(rows, expected["rows"], strict=True)
        ] == expected["rows"]
    else:
        assert (status, out) == (2, "")
        assert all(word.lower() in err.lower() for word in expected["message_names"])


def test_a_refusal_names_the_flag_and_leaves_the_plan_alone(plan, capsys):
    before = plan.read_bytes()
    assert run(plan, "orders", SAMPLES / "day-or-month.csv", "--out", plan) == 2
    assert "--date-order" in capsys.readouterr().err
    assert plan.read_bytes() == before


def test_the_flags_override_everything(plan, tmp_path):
    (file := tmp_path / "odd.txt").write_bytes("a|b|c\nWas|Wann|Qty|Viel\nÖl 5|03/04/2027|0|1.250".encode("cp850"))
    flags = "--append --encoding cp850 --separator bar --header-row 2 --date-order mdy --decimal-mark comma"
    columns = "--column Was=product --column B=due --column Qty=ignore --column Viel=quantity"
    assert run(plan, "orders", file, "--out", plan, *flags.split(), *columns.split()) == 0
    assert json.loads(plan.read_bytes())["orders"][1:] == [order("Öl 5", "2027-03-04", 1250)]


def test_all_takes_a_whole_workbook(plan, tmp_path):
    (file := tmp_path / "plan.xlsx").write_bytes(plan_workbook(plant(name="Other", orders=[order("A-7", 8, 9)])))
    assert run(plan, "all", file, "--out", plan) == 0
    saved = json.loads(plan.read_bytes())
    assert {source["file"] for source in saved.pop("sources")} == {"plan.xlsx"}
    assert saved == plant(name="Other", orders=[order("A-7", 8, 9)])


def test_a_saved_schedule_is_marked_out_of_date(plan):
    plan.write_text(json.dumps(plant(schedule={"runs": []})))
    assert run(plan, "orders", SAMPLES / "day-first.csv", "--out", plan) == 0
    assert json.loads(plan.read_bytes())["schedule"]["out_of_date"]


@pytest.mark.parametrize(
    ("table", "file", "message"),
    [("ordres", "day-first.csv", 'Did you mean "orders"'), ("orders", "gone.csv", "cannot be read")],
)
def test_a_wrong_table_or_file_is_bad_input(plan, table, file, message, capsys):
    assert run(plan, table, SAMPLES / file, "--out", "-") == 2
    assert message in capsys.readouterr().err


def test_the_spreadsheet_is_never_written_over(plan, tmp_path):
    file = shutil.copyfile(SAMPLES / "day-first.csv", tmp_path / "orders.csv")
    assert run(plan, "orders", file, "--out", file) == 2
    assert file.read_bytes() == (SAMPLES / "day-first.csv").read_bytes()
