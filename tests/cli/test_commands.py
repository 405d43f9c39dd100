import io
import json
import subprocess
import sys

import pytest

from lotsched import Progress, __version__, load
from lotsched.cli import main
from lotsched.cli.progress_line import progress_line
from lotsched.examples import example_paths
from tests.plans import WEEKDAYS
from tests.support import CASES, case_draft

TYRES = str(CASES / "wheel-tyres-repeating.lotsched")


def written(tmp_path, draft):
    path = tmp_path / "plan.lotsched"
    path.write_text(json.dumps(draft), encoding="utf-8")
    return str(path)


def test_solve_prints_a_summary_and_writes_each_file(tmp_path, capsys):
    files = {form: tmp_path / f"out.{form}" for form in ("json", "csv", "xlsx")}
    assert main(["solve", TYRES, *(word for form, path in files.items() for word in (f"--{form}", str(path)))]) == 0
    summary = capsys.readouterr().out
    assert "best for these settings" in summary and "Tyre 3" in summary
    result = json.loads(files["json"].read_text())
    assert (result["status"], result["cycle_hours"], len(result["runs"])) == ("optimal", pytest.approx(10), 3)
    assert files["csv"].read_text(encoding="utf-8-sig").count("Tyre") == 3
    assert files["xlsx"].read_bytes().startswith(b"PK")


def test_standard_output_holds_only_the_file_asked_for(tmp_path, capsys):
    assert main(["solve", written(tmp_path, case_draft("wheel-week") | {"calendar": WEEKDAYS}), "--json", "-"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["runs"][0]["start_at"] == "2027-03-01T06:00:00+01:00"
    assert "Mon 1 Mar 2027 06:00" in printed.err


def test_an_impossible_plan_exits_with_1_and_still_writes_its_files(tmp_path, capsys):
    outputs = [
        "--json",
        str(tmp_path / "out.json"),
        "--csv",
        str(tmp_path / "a.csv"),
        "--xlsx",
        str(tmp_path / "a.xlsx"),
    ]
    assert main(["solve", str(CASES / "wheel-overloaded.lotsched"), *outputs]) == 1
    assert json.loads((tmp_path / "out.json").read_text())["status"] == "infeasible"
    assert len(list(tmp_path.iterdir())) == 3
    assert "Problem:" in capsys.readouterr().out


def test_bad_input_exits_with_2_and_lists_each_problem(tmp_path, capsys):
    draft = case_draft("wheel-tyres-repeating")
    draft["products"][0]["rate"] = -1
    draft["products"][2]["setup_cost"] = "\x1b[2Jlots"
    assert main(["solve", written(tmp_path, draft)]) == 2
    first, second = capsys.readouterr().err.splitlines()
    assert first.startswith("Products, row 1, column rate: -1")
    assert second.startswith('Products, row 3, column setup_cost: "?[2Jlots"')


def test_a_cycle_of_a_second_over_ten_years_is_refused(tmp_path, capsys):
    draft = case_draft("wheel-peak", cycle=1 / 3600, horizon_hours=87_600)
    assert main(["solve", written(tmp_path, draft)]) == 2
    assert "runs" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("outputs", "words"),
    [
        (["--json", "plan.lotsched"], "the plan itself"),
        (["--json", "-", "--csv", "-"], "the output of --json"),
        (["--csv", "nowhere/out.csv"], "folder does not exist"),
        (["--csv", "."], "is a folder"),
    ],
)
def test_a_bad_target_is_refused_and_nothing_is_lost(tmp_path, monkeypatch, capsys, outputs, words):
    monkeypatch.chdir(tmp_path)
    plan = written(tmp_path, case_draft("wheel-week"))
    assert main(["solve", plan, *outputs]) == 2
    assert words in capsys.readouterr().err
    assert load(plan).kind == "wheel"


@pytest.mark.parametrize("flag", [("--time-limit", "0"), ("--time-limit", "nan"), ("--threads", "0"), ("--seed", "x")])
def test_a_bad_flag_exits_with_2(flag, capsys):
    with pytest.raises(SystemExit) as ended:
        main(["solve", TYRES, *flag])
    assert ended.value.code == 2
    assert flag[0] in capsys.readouterr().err


def test_examples_are_listed_and_written_out(tmp_path, capsys):
    assert main(["example"]) == 0
    assert {line.split()[0] for line in capsys.readouterr().out.splitlines()} == set(example_paths())
    assert main(["example", "tyres", "--out", str(tmp_path / "mine.lotsched")]) == 0
    assert load(tmp_path / "mine.lotsched") == load(example_paths()["tyres"])
    assert main(["example", "tires"]) == 2
    assert 'Did you mean "tyres"?' in capsys.readouterr().err


def test_progress_shows_on_a_terminal_only():
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    with progress_line(terminal := Terminal()) as show:
        show(Progress(2.0, cost=1250.0, lower_bound=1200.0))
    assert "cost 1,250" in terminal.getvalue()
    with progress_line(io.StringIO()) as show:
        assert show is None


def test_the_command_runs_on_its_own_and_loads_no_qt(tmp_path):
    script = "import sys; from lotsched.cli import main; main(sys.argv[1:]); sys.exit('PySide6' in sys.modules)"
    subprocess.run([sys.executable, "-c", script, "solve", TYRES, "--xlsx", tmp_path / "out.xlsx"], check=True)
    version = subprocess.run(
        [sys.executable, "-m", "lotsched", "--version"], check=True, capture_output=True, text=True
    )
    assert version.stdout == f"LotSched {__version__}\n"
