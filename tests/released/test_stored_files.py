"""What release 1.0.0 wrote opens whole, and the command lines written for it do what they did.

record.py wrote the files in 1.0.0/ with that release. They are never edited.
"""

import json
import re
import shlex
import shutil
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any

import pytest

HERE = Path(__file__).resolve().parent
STORED = HERE / "1.0.0"
NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"


def rows(name: str) -> list[Any]:
    return [json.loads(line) for line in (STORED / name).read_text().splitlines()]


def adapter(mode: str) -> list[str]:
    return ["--command", shlex.join([sys.executable, str(HERE / "adapter.py"), mode])]


def cut_to(new: Any, old: Any) -> Any:
    """`new` without the fields that `old` lacks."""
    if isinstance(new, dict) and isinstance(old, dict):
        return {key: cut_to(value, old[key]) for key, value in new.items() if key in old}
    if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
        return list(map(cut_to, new, old))
    return new


def fields(data: Any, path: str = "") -> set[str]:
    if isinstance(data, dict):
        return {name for key, value in data.items() for name in fields(value, f"{path}/{key}")} | {path}
    return {name for value in data for name in fields(value, path)} if isinstance(data, list) else {path}


@pytest.fixture(autouse=True)
def stored_files(tmp_path: Path) -> None:
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)


@pytest.mark.parametrize("row", rows("commands.jsonl"), ids=lambda row: row["line"])
def test_a_command_line(splinecert: Any, row: dict[str, Any]) -> None:
    output = splinecert(*shlex.split(row["line"]), code=row["code"]).stdout
    if row["output"] is None:
        return
    if re.search("--engine|^convert", row["line"]):
        assert output == row["output"]
    else:  # the fast engine's last bits may change
        assert re.split(NUMBER, output) == re.split(NUMBER, row["output"])
        expected = [float(number) for number in re.findall(NUMBER, row["output"])]
        assert [float(number) for number in re.findall(NUMBER, output)] == pytest.approx(
            expected, 1e-14, 1e-14
        )


@pytest.mark.parametrize("row", rows("names.jsonl"), ids=lambda row: row["line"])
def test_every_flag_subject_law_and_study_is_still_listed(splinecert: Any, row: dict[str, Any]) -> None:
    assert set(row["names"]) - set(re.findall(r"[\w-]+", splinecert(*row["line"].split()).stdout)) == set()


def test_splines_are_read_back_as_written(splinecert: Any) -> None:
    stored = (STORED / "splines.jsonl").read_text().splitlines()
    for index, line in enumerate(stored):
        assert splinecert("convert", "splines.jsonl", "--index", index).stdout == line + "\n"


def test_vectors_are_right_and_new_ones_have_their_fields(splinecert: Any) -> None:
    stored = rows("vectors.jsonl")
    for row in stored:
        spline, orders = splinecert.write("spline.json", row["spline"]), ",".join(map(str, row["derivative"]))
        table = [point + values for point, values in zip(row["points"], row["values"], strict=True)]
        splinecert.write("table.txt", "".join(" ".join(map(repr, line)) + "\n" for line in table))
        splinecert("check", spline, "table.txt", "--derivative", orders, "--require", "rounded")
        points = [f"--at={','.join(map(repr, point))}" for point in row["points"]]
        exact = splinecert("eval", spline, *points, "--derivative", orders, "--engine", "exact").stdout
        assert list(map(Fraction, re.findall(r"[-/\d]+", exact))) == [
            Fraction(x) for xs in row["exact"] for x in xs
        ]
    assert set(json.loads(splinecert("vectors", "--count", 1).stdout)) >= set(stored[0])


@pytest.mark.parametrize(
    ("parts", "whole", "code"),
    [(["baseline.json"], "baseline.json", 0), (["shard-2.json", "shard-1.json"], "failing.json", 1)],
)
def test_certificates_and_shards_open_whole(splinecert: Any, parts: list[str], whole: str, code: int) -> None:
    splinecert("merge", *parts, "--out", "out", code=code)
    old, new = (
        json.loads((STORED / whole).read_text()),
        json.loads((splinecert.folder / "out/certificate.json").read_text()),
    )
    assert cut_to(new, old) == old


def test_a_baseline_still_gates(splinecert: Any) -> None:
    laws = ["--effort", "quick", "--law", "evaluation", "--law", "marsden"]
    splinecert("certify", *adapter("curves"), *laws, "--out", "same")
    splinecert("gate", "baseline.json", "same")
    splinecert("certify", *adapter("right-end"), *laws, "--out", "worse", code=1)
    splinecert("gate", "baseline.json", "worse", code=1)
    written = splinecert.folder / "worse"
    for name in "report.html", "junit.xml", "summary.md", "counterexamples/case-1.json":
        assert (written / name).stat().st_size > 0
    old, new = (
        json.loads(path.read_text()) for path in (STORED / "failing.json", written / "certificate.json")
    )
    assert {
        name for name in fields(old) - fields(new) if not re.match("/(skipped|environment/libraries)/", name)
    } == set()


@pytest.mark.parametrize("mode", ["right-end", "crash", "history", "batch", "insertion"])
def test_a_counterexample_fails_until_it_is_mended(splinecert: Any, mode: str) -> None:
    splinecert("replay", f"case-{mode}.json", *adapter(mode), code=1)
    splinecert("replay", f"case-{mode}.json", *adapter("full"))


def test_an_adapter_gets_its_grade_and_no_new_kind_of_request(splinecert: Any) -> None:
    splinecert("certify", *adapter("full"), "--effort", "quick", "--require", "componentwise", "--out", "out")
    certificate = (splinecert.folder / "out/certificate.json").read_text()
    assert json.loads(certificate)["grade"] == "componentwise"
    assert "a new kind of request" not in certificate
