import json
from datetime import date

import openpyxl
import pytest

from lotsched import PlanError, audit, load, make_plan, report, roll, save, solve
from lotsched.cli import main
from tests.plans import WEEKDAYS, bakery, bakery_schedule


@pytest.fixture
def path(tmp_path):
    draft = bakery(calendar=WEEKDAYS, schedule=bakery_schedule().to_dict())
    draft["products"][1]["late_cost"] = 5
    save(make_plan(draft), tmp_path / "plan.lotsched")
    return tmp_path / "plan.lotsched"


def run(*words):
    return main([str(word) for word in words])


def reports(path):
    return {run.number: (run.made, run.finished) for run in load(path).schedule.runs if run.is_reported}


def test_a_morning_in_one_file(path, capsys):
    assert run("report", path, "--run", 2, "--made", 15, "--finished", "--out", path) == 0
    assert run("roll", path, "--to", "2027-03-02T11:00", "--out", path) == 0
    assert "starts at Tue 2 Mar 2027 11:00" in capsys.readouterr().out
    assert run("solve", path, "--repair", "--time-limit", 2, "--out", path) == 0
    assert "Changes  " in capsys.readouterr().out
    plan = load(path)
    assert (plan.name, plan.schedule.out_of_date) == ("Bakery", False)
    assert sum(run.quantity for run in plan.schedule.runs if run.product == "Bread") == pytest.approx(5)
    assert run("solve", path, "--repair", "--out", path) == 0
    assert "No run changed." in capsys.readouterr().out and load(path).schedule.runs == plan.schedule.runs


def test_a_date_means_the_start_of_its_work(path):
    plan = load(path)
    assert roll(plan, date(2027, 3, 2)) == roll(plan, "2027-03-02") == roll(plan, "8") == roll(plan, 8)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["roll", "--to", "2027-02-26"], "Fri 26 Feb 2027 06:00, is outside the plan"),
        (["roll", "--to=-3"], "Choose a time after Mon 1 Mar 2027 06:00"),
        (["roll", "--to", "2027-06-01"], "is outside the plan"),
        (["roll", "--to", "nan"], '"nan", is not a time'),
        (["report", "--run", 9, "--made", 1], "There is no run 9"),
        (["report", "--run", 1, "--made", -5], "-5 cannot have been made"),
        (["report", "--run", 1, "--made", "nan"], "cannot have been made"),
        (["report", "--run", 1], "Say what to note"),
    ],
)
def test_bad_input_is_refused_and_the_file_stays(path, capsys, words, message):
    before = path.read_bytes()
    assert run(words[0], path, *words[1:], "--out", path) == 2
    assert message in capsys.readouterr().err and path.read_bytes() == before


def test_a_run_that_is_over_is_told_from_one_that_never_was(path):
    with pytest.raises(PlanError, match="Run 1 is no longer in the schedule"):
        report(roll(load(path), 12), 1, 5)


def test_a_report_can_be_taken_back(path):
    run("report", path, "--run", 1, "--finished", "--out", path)
    assert reports(path) == {1: (None, True)}
    run("report", path, "--run", 1, "--clear", "--out", path)
    assert not reports(path)


def test_the_exported_work_lists_are_read_back(path, tmp_path, capsys):
    run("report", path, "--run", 1, "--made", 10, "--out", path)
    assert run("solve", path, "--repair", "--time-limit", 2, "--xlsx", tmp_path / "out.xlsx", "--out", path) == 0
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert [row[-4:] for row in book["Mixer"].values][:2] == [
        ("Run", "Made so far", "Made", "Finished"),
        (1, 10, None, None),
    ]
    book["Mixer"]["K2"], book["Mixer"]["L2"], book["Oven"]["K2"] = 38, "yes", 7.5
    book.save(tmp_path / "out.xlsx")
    assert run("report", path, "--list", tmp_path / "out.xlsx", "--out", path) == 0
    assert reports(path) == {1: (38, True), 2: (7.5, False)}
    assert "Noted 2 new reports." in capsys.readouterr().out


def test_a_list_with_any_bad_row_is_refused_whole_with_every_problem(path, tmp_path, capsys):
    rows = ["1;Dough;40;x", "9;Dough;1;", "2;Bread;-1;", "3;Bread;5;", "4;Rolls;lots;", ";Rolls;3;", "1;Dough;39;"]
    (tmp_path / "list.csv").write_text("\n".join(["Run;Product;Made;Finished", *rows]))
    assert run("report", path, "--list", tmp_path / "list.csv", "--out", path) == 2
    problems = sorted(capsys.readouterr().err.splitlines())
    expected = [
        "no run 9",
        "cannot have been made",
        'makes "Dough"',
        "not a number",
        "number of a run",
        "another report",
    ]
    assert [words in problem for words, problem in zip(expected, problems, strict=True)] == [True] * 6
    assert not reports(path)


def test_a_remedy_is_listed_and_applied(path, tmp_path, capsys):
    draft = load(path).to_dict()
    draft["orders"][0]["due"] = 2
    save(solve(make_plan(draft), max_moves=5_000).to_plan(), path)
    assert run("remedies", path, "--time-limit", 0.2, "--apply", 1, "--out", tmp_path / "better.lotsched") == 0
    printed = capsys.readouterr().out
    assert printed.startswith("1. ") and "Applied: " in printed
    assert audit(load(tmp_path / "better.lotsched")).cost < audit(load(path)).cost


def test_a_promise_gives_the_hour_and_the_date(path, capsys):
    assert run("promise", path, "--product", "Bread", "--quantity", 10, "--json", "-") == 0
    printed = capsys.readouterr()
    answer = json.loads(printed.out)
    assert answer["at"] == load(path).clock.moment_of(answer["hour"], "end").isoformat()
    assert 0 < answer["hour"] <= 10 and "10 of Bread can be complete by" in printed.err
