import pytest

from primer.checking.command import _EXAMPLES
from primer.cli import main


def run(capsys, line):
    status = main(["check", *line.split()])
    return status, *capsys.readouterr()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--events 7 --population 722 --per 1,000 --low 3.90 --high 19.98", "Exact Poisson repro"),
        ("--events 20 --population 1900 --per 1000 --low 5.9 --high 15.1", "Wald (binomial)"),
        ("--events 256 --low 225 --high 287", "Wald reproduces"),
        ("--events 29 --total 601 --low 3.3 --high 6.7", "early rounding"),
        ("--events 29 --population 601 --per 100 --low 3.3 --high 6.7", "early rounding"),
        ("--events 40 --population 250 --measure proportion --low 11.5% --high 20.5%", "fhop"),
        ("--events 18 --expected 6.0623 --low 1.760 --high 4.693", "Exact Poisson repro"),
        (
            "--events 14 --total 158 --events2 48 --total2 842 --per 1 --low -.0094 --high .0726",
            "pooled standard error",
        ),
        (
            "--events 7 --population 29254 --events2 8 --population2 102193 --ratio --p-value .023",
            "Score",
        ),
        ("--events 60 --low 12.3 --high 99.9", "Nothing fits"),
        ("--events 256 --margin 31.4 --working", "256 + 1.96 × 16"),
        ("7 of 722 (9.7 per 1,000; 95% CI 3.90-19.98)", "Exact Poisson repro"),
        ("7/722, 9.7 (3.9-20.0) --high 19.98", "printed 9.7 (3.9 to 19.98)"),
        ("--value 9.7 --low 3.9 --high 20.0 --working", "about 7 events"),
        ("--total 500 --value 13.0 --low 9.4 --high 17.7", "design effect of about 1.9"),
        ("--events 18 --expected 6.0623 --standard-rate 11.82 --low 20.8 --high 55.5", "Exact"),
        (
            "--events 14 --total 158 --events2 48 --total2 842 --measure odds_ratio --low .86 "
            "--high 2.99",
            "log scale reproduces",
        ),
        ("--examples", "fhop-poisson-factors-8-low"),
        ("--example fhop-poisson-factors-8-low --working", "0.43173"),
    ],
)
def test_it_answers(capsys, line, words):
    status, out, err = run(capsys, line)
    assert (status, err) == (0, "") and words in out


@pytest.mark.parametrize("line", _EXAMPLES.splitlines()[1:])
def test_the_examples_in_its_help_fit_or_have_a_slip(capsys, line):
    status, out, _ = run(capsys, line.partition("check")[2])
    assert status == 0 and "Nothing fits" not in out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "--events is needed"),
        ("--events 7", "--low and --high"),
        ("--events seven --low 1", "--events must be a number"),
        ("--events -7 --low 1", "0 or more"),
        ("--events 7 --population 9 --total 9 --low 1", "only one of"),
        ("--events 7 --population 9 --events2 3 --low 1", "Two groups need"),
        ("--events 7 --population 9 --ratio --low 1", "second group"),
        ("--events 7 --per 1000 --low 1", "--per needs"),
        ("--events 7 --low 1 --confidence 95", "write 0.95"),
        ("--example fhop-29-of-610", "Did you mean 'fhop-29-of-601'"),
        ("7/722, 4.1 (3.9-20.0)", "What is the multiplier"),
        ("--rows nowhere.csv --low 1", "could not read"),
        ("--events 7 --population 722 --design-effect 2 --low 1", "no use for"),
        ("--examples --events 7", "not both"),
    ],
)
def test_bad_input_exits_2_with_one_message(capsys, line, words):
    status, out, err = run(capsys, line)
    assert (status, out, len(err.splitlines())) == (2, "", 1) and words in err


@pytest.mark.parametrize(
    ("rows", "printed", "words"),
    [
        ("0-24,4,9000\n25-64,31,14000\n65+,95,3500", "474.0 (396.0-563.1)", "On the US 2000"),
        ("2023,40\n2021,10\n2022,20", "--value 100.0", "is right"),
    ],
)
def test_rows_from_a_file(capsys, tmp_path, rows, printed, words):
    (path := tmp_path / "rows.csv").write_text(rows, encoding="utf-16")
    assert main(["check", *printed.split(), "--rows", str(path)]) == 0
    assert words in capsys.readouterr().out
