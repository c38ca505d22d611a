"""What every subcommand shares: help, usage errors and failures of the machine."""

import os
import re
import resource

import pytest

LINE = {"degree": 1, "knots": [0, 0, 1, 1], "coefficients": [0, 1]}


def test_version(splinecert):
    assert re.fullmatch(r"splinecert \d+\.\d+\.\d+\n", splinecert("--version").stdout)


def test_every_subcommand_has_help_with_an_example(splinecert):
    listing = splinecert("--help").stdout.split("Subcommands:")[1]
    names = re.findall(r"^  (\w+) ", listing, re.MULTILINE)
    assert {"eval", "check", "convert", "transform"} <= set(names)
    for name in names:
        assert f"splinecert {name}" in splinecert(name, "--help").stdout.split("Example")[1]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "Subcommands"),
        (["evaluate"], "the subcommands are"),
        (["eval"], "SPLINE"),
        (["eval", "s.json", "--colour"], "--colour"),
        (["eval", "s.json", "--side", "up"], "right, left"),
        (["eval", "s.json", "--side", "left", "--side", "right"], "more than once"),
        (["convert", "\x1b[2J"], "\\x1b[2J"),
        (["check", "-", "-"], "standard input"),
    ],
)
def test_bad_usage_exits_with_2(splinecert, words, cause):
    result = splinecert(*words, code=2)
    assert cause in result.stderr
    assert result.stdout == ""


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize(
    "words", [["convert", "s.json"], ["eval", "s.json", "--points", "p"], ["check", "s.json", "t"]]
)
def test_a_full_disk_is_an_error(splinecert, words):
    splinecert.write("s.json", LINE)
    splinecert.write("p", "0.5\n" * 10_000)
    splinecert.write("t", "0.5,0.5\n")
    with open("/dev/full", "w") as full:
        assert "cannot write" in splinecert(*words, stdout=full, code=2).stderr


@pytest.fixture
def capped(splinecert):
    """Runs the command in 200 MB of address space."""

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))

    if "Sanitizer" in splinecert("--version", preexec_fn=cap, code=None).stderr:
        pytest.skip("a sanitizer cannot start under a memory cap")
    return lambda *words, **options: splinecert(*words, preexec_fn=cap, **options)


def test_running_out_of_memory_is_an_error(splinecert, capped):
    count = 100_000
    tiny = {"degree": 0, "knots": list(range(count + 1)), "coefficients": ["1e-9999"] * count}
    in_gmp = capped("convert", splinecert.write("s.json", tiny), "--decimals", "exact", code=2)
    assert "out of memory" in in_gmp.stderr
    assert "out of memory" in capped("convert", "-", input=" " * (150 << 20), code=2).stderr


def test_a_table_is_streamed(splinecert, capped):
    rows = 250_000
    padded = ("0.5 #" + "." * 1000 + "\n") * rows
    assert (
        capped("eval", splinecert.write("s.json", LINE), "--points", "-", input=padded).stdout
        == "0.5\n" * rows
    )
