"""The files that certify writes, as other programs read them; and gate and merge on real runs."""

import json
import os
import pty
import re
import shlex
import subprocess
import xml.etree.ElementTree as ET

import pytest

QUICK = [
    "certify",
    "--effort",
    "quick",
    "--law",
    "evaluation",
    "--law",
    "linear-precision",
    "--law",
    "integral",
]


def strict_json(path):
    return json.loads(path.read_text(encoding="utf-8"), parse_constant=pytest.fail)


def valid_junit(path):
    """The root, once the rules of junit-10.xsd, the schema of Jenkins's xUnit plugin, are seen to hold."""
    totals = {"name", "tests", "failures", "errors", "time"}
    rules = {
        "testsuites": (totals, {"testsuite"}),
        "testsuite": (totals | {"skipped"}, {"testcase"}),
        "testcase": ({"name", "classname", "time"}, {"failure", "skipped", "system-out"}),
        "failure": ({"message"}, set()),
        "skipped": ({"message"}, set()),
        "system-out": (set(), set()),
    }
    root = ET.parse(path).getroot()
    for element in root.iter():
        attributes, children = rules[element.tag]
        assert set(element.attrib) == attributes
        assert {child.tag for child in element} <= children
        assert re.fullmatch(r"\d{1,3}", element.get("time", "0"))
        for total, tag in [("tests", "testcase"), ("failures", "failure"), ("skipped", "skipped")]:
            assert element.get(total) in (None, str(len(element.findall(f".//{tag}"))))
    return root


def files_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_passing_page_shows_every_check(splinecert, toy, browse, tmp_path):
    splinecert(*QUICK, *toy("sound"), "--out", "out")
    certificate = strict_json(tmp_path / "out/certificate.json")
    page = browse(tmp_path / "out/report.html")
    assert page["text"].startswith("PASS: toy sound has grade componentwise")
    shown = {"integral": "values of derived splines"}  # the toy has no such operation
    assert sorted(cell["title"].split(":")[0] for cell in page["cells"]) == sorted(
        f"{shown.get(row['law'], row['law'])}, {row['family']}" for row in certificate["checks"]
    )
    assert not any(cell["flagged"] for cell in page["cells"])
    for part in ["What a pass does not prove", "counts toward neither", *certificate["untested"]]:
        assert part in page["text"]
    assert certificate["environment"]["simd_target"] in page["text"]
    assert valid_junit(tmp_path / "out/junit.xml").get("failures") == "0"


def test_a_failing_page_keeps_markup_as_text_and_its_commands_replay(splinecert, toy, browse, tmp_path):
    splinecert(*QUICK, *toy("markup"), "--out", "out", code=1)
    certificate = strict_json(tmp_path / "out/certificate.json")
    assert all(isinstance(row["worst_ratio"], (int, float)) for row in certificate["checks"])
    page = browse(tmp_path / "out/report.html")
    assert page["text"].startswith("FAIL: <script>document.title='ran'</script><img src=x>]]>&\\x1b[31m")
    assert page["title"].startswith("FAIL")
    cells = {cell["title"].split(":")[0]: cell for cell in page["cells"]}
    over, within = set(), set()
    for row in filter(lambda row: row["values"] and row["law"] != "integral", certificate["checks"]):
        cell = cells[f"{row['law']}, {row['family']}"]
        # A cell leaves out the failures of the listed faults, unless it has nothing else.
        apart = row["decisive"] and row.get("failures", 0) < row["values"]
        assert cell["flagged"] == (row["decisive"] and not apart)
        (over if row["worst_ratio"] > 1 and not apart else within).add(cell["colour"])
    assert over
    assert within
    assert not over & within
    assert len(page["replays"]) == len(page["plots"]) - 1 == len(certificate["counterexamples"]) > 0
    for command in page["replays"]:
        splinecert(*shlex.split(command)[1:], cwd=tmp_path / "out", code=1)
    junit = valid_junit(tmp_path / "out/junit.xml")
    assert int(junit.get("failures")) == len(junit.findall(".//failure")) > 1
    assert int(junit.get("tests")) == len(junit.findall(".//testcase"))


def test_the_gate_catches_a_loss_of_accuracy_that_still_passes(splinecert, toy, tmp_path):
    for mode, folder in [("sound", "baseline"), ("sound", "rerun"), ("one-minus-w", "worse")]:
        splinecert(*QUICK, *toy(mode), "--out", folder)
    assert files_in(tmp_path / "baseline") == files_in(tmp_path / "rerun")
    assert "no regression" in splinecert("gate", "baseline/certificate.json", "rerun", "--margin", "1").stdout
    assert "from componentwise to normwise" in splinecert("gate", "baseline", "worse", code=1).stdout
    lines = splinecert("gate", "baseline", "worse", "--margin", "1.5", code=1).stdout.splitlines()
    assert any(line.startswith("law ") and "from componentwise to normwise" in line for line in lines)

    other = strict_json(tmp_path / "rerun/certificate.json") | {"seed": 7}
    assert "the seed is" in splinecert("gate", "baseline", "-", input=json.dumps(other), code=2).stderr
    assert "absent: No such file" in splinecert("gate", "absent", "rerun", code=2).stderr
    for margin in ["0.5", "nan", "2x"]:
        assert "--margin" in splinecert("gate", "baseline", "rerun", "--margin", margin, code=2).stderr


@pytest.mark.parametrize(
    "words",
    [
        ["certify", "--seed", "x"],
        ["certify", "--effort", "brisk"],
        ["certify", "--no-such-option"],
        ["certify", "--spline", "absent.json"],
        ["certify", "--command", "false"],
        ["merge"],
        ["merge", "absent"],
    ],
)
def test_a_run_that_fails_leaves_no_older_verdict(splinecert, tmp_path, words):
    splinecert("certify", "--law", "positivity", "--effort", "quick", "--out", "out")
    splinecert("certify", "--help", "--out", "out")
    assert len(files_in(tmp_path / "out")) == 4
    assert splinecert(*words, "--out", "out", code=None).returncode > 1
    assert files_in(tmp_path / "out") == {}


def test_a_certificate_saved_as_utf16_opens(splinecert, toy, tmp_path):
    splinecert(*QUICK, *toy("sound"), "--out", "out")
    (tmp_path / "baseline.json").write_text(
        (tmp_path / "out/certificate.json").read_text(), encoding="utf-16"
    )
    splinecert("gate", "baseline.json", "out")


def test_the_clock_ticks_on_a_terminal_while_one_step_lasts(splinecert, tmp_path):
    ours, theirs = pty.openpty()
    words = [splinecert.path, "certify", "--command", "sleep 600", "--timeout", "600"]
    with subprocess.Popen(words, cwd=tmp_path, stderr=theirs) as process, open(ours, "rb", 0) as terminal:
        os.close(theirs)
        shown = b""
        while len(set(re.findall(rb"\[\d+ s\]", shown))) < 2:
            shown += terminal.read(100)
        process.kill()
    assert b"\n" not in shown


def test_merged_shards_are_the_unsplit_run(splinecert, toy, tmp_path):
    whole = splinecert(*QUICK, *toy("right-end"), "--out", "out", code=1).stdout

    def files():
        """Without the law and the family that first met the counterexample."""
        place = re.compile(rb'"law": "[^"]*",\n *"family": "[^"]*",')
        return {name: place.sub(b"", text) for name, text in files_in(tmp_path / "out").items()}

    expected = files()
    for i in "123":
        splinecert(*QUICK, *toy("right-end"), "--shard", f"{i}/3", "--out", i, code=None)
    assert splinecert("merge", "3", "1/certificate.json", "2", "--out", "out", code=1).stdout == whole
    assert files() == expected

    assert "missing" in splinecert("merge", "1", "3", code=2).stderr
    splinecert("merge", "1", "2", "2", "3", code=2)
    assert not (tmp_path / "splinecert-out").exists()
    assert "would replace the shard" in splinecert("merge", "1", "2", "3", "--out", "2", code=2).stderr
    assert "only shard 1 of 3" in splinecert("gate", "out", "1", code=2).stderr
