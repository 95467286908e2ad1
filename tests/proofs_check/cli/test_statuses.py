"""Status 1 means refuted, and nothing else."""

import json
import os
import subprocess
import sys

import pytest
import typer

from proofs_check.cli import app, loading, main
from toolkit import OverBudget


@pytest.fixture
def failing(monkeypatch, capsys):
    """Run the console script with `error` raised at `place`."""

    def run(place, error, *arguments):
        def fail(*_, **__):
            raise error

        monkeypatch.setattr(*place, fail)
        monkeypatch.setattr(sys, "argv", ["minsum", "lp", "triangle", *arguments])
        monkeypatch.setattr(sys, "set_int_max_str_digits", lambda _: None)
        monkeypatch.setattr(sys, "excepthook", sys.excepthook)
        with pytest.raises(SystemExit) as left:
            main()
        return left.value.code, *capsys.readouterr()

    return run


IN_THE_COMMAND, IN_THE_PARSER = (loading, "_example"), (app._Command, "make_parser")


@pytest.mark.parametrize("place", [IN_THE_COMMAND, IN_THE_PARSER], ids=["command", "parser"])
@pytest.mark.parametrize("error", [TypeError("two\nlines"), EOFError(), typer.Abort(), OSError(28, "full")])
def test_an_unexpected_error_is_one_line_and_status_4(failing, place, error):
    status, out, err = failing(place, error)
    assert (status, out, err.count("\n")) == (4, "", 1)
    assert err.startswith(f"unexpected error: {type(error).__name__}")


def test_an_exit_in_a_users_code_is_no_verdict(failing):
    assert failing(IN_THE_COMMAND, SystemExit(1))[0] == 4


def test_the_traceback_can_be_had(failing, monkeypatch):
    monkeypatch.setenv("MINSUM_TRACEBACK", "1")
    assert "Traceback" in failing(IN_THE_COMMAND, KeyError("k"))[2]


def test_work_past_the_budget_is_not_complete(failing):
    status, out, _ = failing(IN_THE_COMMAND, OverBudget("too large", "budget"), "--json")
    assert status == 3
    assert json.loads(out) == {
        "verdict": "incomplete",
        "complete": False,
        "reason": "too large; raise --budget",
    }


def test_a_library_that_does_not_load():
    script = "import sys; sys.modules['typer'] = None; from proofs_check.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 4 and "typer" in done.stderr


@pytest.mark.parametrize("arguments", [["--help"], ["lp", "--help"]])
def test_help_into_a_closed_pipe(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    script = "from proofs_check.cli import main; main()"
    assert subprocess.run([sys.executable, "-c", script, *arguments], stdout=writing).returncode == 141
    os.close(writing)


def test_a_missing_argument_is_bad_input(minsum):
    assert minsum("lp").exit_code == 2


@pytest.mark.parametrize("flags", [("--header", "--no-header"), ("--problem", "clique")])
def test_a_flag_that_is_overridden_is_said(minsum, flags):
    result = minsum("info", "-", *flags, "--problem", "matching", input="a b\nb c\n")
    assert result.exit_code == 0 and f"{flags[0]} " in result.stderr and "last one counts" in result.stderr


def test_a_command_can_ask_for_the_name_of_its_instance():
    seen = []

    @loading.takes_instance
    def command(program: object, source: str) -> None:
        seen.append(source)

    single = typer.Typer()
    single.command()(command)
    assert "--source" not in typer.testing.CliRunner().invoke(single, ["--help"]).stdout
    typer.testing.CliRunner().invoke(single, ["triangle"])
    assert seen == ["triangle"]
