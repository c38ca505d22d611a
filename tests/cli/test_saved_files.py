"""Files as people and their programs save them: each is read rightly, or the message names the doubt."""

import io
import json
import pickle

import numpy as np
import pytest
import scipy.io
from scipy import interpolate

LINE = {"degree": 1, "knots": [0, 0, 1, 1], "coefficients": [0, 2]}


def evaluate(splinecert, table, *options, code=0):
    line = splinecert.write("line.json", LINE)
    return splinecert("eval", line, "--points", "-", *options, input=table, code=code)


def check(splinecert, table, *options, code=0):
    return splinecert("check", splinecert.write("line.json", LINE), "-", *options, input=table, code=code)


def at(splinecert, spline, point, *options):
    path = splinecert.write("spline", spline)
    return splinecert("eval", path, "--at", point, "--engine", "exact", *options)


def test_a_first_row_that_counts_the_columns_is_named_as_a_doubt(splinecert):
    points = "0\n0.25\n0.5\n"
    doubted = evaluate(splinecert, points)
    assert doubted.stdout.split() == ["0", "0.5", "1"]
    assert doubted.stderr.count('line 1: "0" is read as data') == 1
    assert "--first-row names" in doubted.stderr
    for role, values in ("data", "0\n0.5\n1\n"), ("names", "0.5\n1\n"):
        settled = evaluate(splinecert, points, "--first-row", role)
        assert (settled.stdout, settled.stderr) == (values, "")

    results = "0,1\n0.25,0.5\n0.5,1.0\n"
    assert "--first-row names" in check(splinecert, results, code=1).stderr
    assert "2 rows" in check(splinecert, results, "--first-row", "names").stdout
    assert "no rows" in check(splinecert, "0,1\n", "--first-row", "names", code=2).stderr


def test_other_numbers_as_names_above_row_labels_call_for_the_flag(splinecert):
    table = ",1,2\n0,0.25,0.5\n1,0.5,1.0\n"
    assert "give --first-row names" in check(splinecert, table, code=2).stderr
    assert "2 rows" in check(splinecert, table, "--first-row", "names").stdout


@pytest.mark.parametrize(
    "top", ["about 0.25\t0.5", "x y\nabout 0.25 0.5", "x,y\nabout 0.25,about 0.5", "x;y\nca. 0,25;ca. 0,5"]
)
def test_a_first_row_with_words_in_it_is_not_dropped_in_silence(splinecert, top):
    separator = next(c for c in ";,\t " if c in top)
    result = check(splinecert, f"{top}\n1{separator}2\n")
    assert "1 row" in result.stdout
    assert "passed over as a title" in result.stderr


@pytest.mark.parametrize("top", ["Run 1 of 2", "Version 1.5 of it", "range 0.0 1.0\nx y", "# range 0.0 1.0"])
def test_other_titles_raise_no_doubt(splinecert, top):
    assert check(splinecert, f"{top}\n0.5 1.0\n").stderr == ""


@pytest.mark.parametrize("number", ["1 250", "1\u00a0250", "1\u202f250.5", "1'250", "-1_250"])
def test_a_mark_between_thousands_is_named(splinecert, number):
    assert "between thousands" in check(splinecert, f"0,0\n0.5,{number}\n", code=2).stderr


@pytest.mark.parametrize("table", ["0.0\n0.25\n", "x\n0\n0.25\n", "0\n1\n", "1\n0.25\n", "0\n"])
def test_other_first_rows_raise_no_doubt(splinecert, table):
    assert evaluate(splinecert, table).stderr == ""


@pytest.mark.parametrize(
    "table",
    [
        ",0,1\n0,0.25,0.5\n1,0.5,1.0\n",
        "Unnamed: 0,0,1\n0,0.25,0.5\n1,0.5,1.0\n",
        "Unnamed: 0.1,Unnamed: 0,x,y\n0,0,0.25,0.5\n1,1,0.5,1.0\n",
        "      0    1\n0  0.25  0.5\n1  0.50  1.0\n",
        "x,y\n-,mm\n0.25,0.5\n0.5,1.0\n",
        "x;y\n[1];1/s\n0,25;0,5\n0,5;1\n",
        "np.float64(0.25),np.float64(0.5)\nnp.float64(0.5),np.float64(1.0)\n",
    ],
)
def test_results_are_read(splinecert, table):
    result = check(splinecert, table)
    assert "2 rows" in result.stdout
    assert result.stderr == ""


@pytest.mark.parametrize(
    ("table", "note"),
    [
        (",0\n0,0.25\n1,0.5\n", ""),
        ("Unnamed: 0,0\n0,0.25\n1,0.5\n", ""),
        ('Results\n""\nx\n0.25\n0.5\n', ""),
        ('Points of the wing\n""\n0.25\n0.5\n', "line 2: this is taken for an empty row"),
        ("x\n(1/m)\n0.25\n0.5\n", ""),
        ("x\n-\n0.25\n0.5\n", "line 2: this is taken for a row of units"),
        ("Unnamed: 0\n0.25\n0.5\n", "line 1: the first column has no name"),
        ("np.float64(0.25)\nnp.float64(0.5)\n", ""),
        ("sep=;\n0,25\n0,5\n", ""),
        ("sep=;\nx\n0.25\n0.5\n", ""),
    ],
)
def test_points_are_read(splinecert, table, note):
    result = evaluate(splinecert, table)
    assert result.stdout == "0.5\n1\n"
    assert note in result.stderr if note else result.stderr == ""


@pytest.mark.parametrize(
    ("table", "code"),
    [("0.3,0.6000000238418579\n", 1), ("0.3,0.600000024\n", 1), ("0.12345679,0.24691357\n", 2)],
)
def test_float32_results_are_recognised(splinecert, table, code):
    message = check(splinecert, table, code=code).stderr
    assert "give --precision float32" in message
    assert "order" not in message
    check(splinecert, table, "--precision", "float32")


@pytest.mark.parametrize("table", ["0.5,0.25\n", "0.3,0.6000000123456789\n"])
def test_other_errors_are_not_put_down_to_float32(splinecert, table):
    assert "float32" not in check(splinecert, table, code=1).stderr


def test_a_float32_scalar_is_that_float(splinecert):
    assert float(evaluate(splinecert, "np.float32(0.3)").stdout) == 2 * float(np.float32(0.3))


@pytest.mark.parametrize(
    ("table", "line", "column"),
    [
        ("0.5,\n", 1, 2),
        (",1\n", 1, 1),
        ("0.25;0.5\n0.5;\n", 2, 2),
        ("0.25\t0.5\n0.5\t\n", 2, 2),
        ("0.25\t0.5\n\t1\n", 2, 1),
        ('0.25,0.5\n0.5,""\n', 2, 2),
        (",x,y\n0,0.25,0.5\n1,0.5,\n", 3, 3),
    ],
)
def test_an_empty_cell_is_named(splinecert, table, line, column):
    assert f"line {line}: a cell is empty, in column {column}" in check(splinecert, table, code=2).stderr


def test_the_padding_of_an_antiderivative_is_dropped(splinecert):
    result = at(splinecert, [[0, 0, 0, 1, 1, 1], [0, 0, 1, 1, 1, 1], 2], "1/2")
    assert (result.stdout, result.stderr) == ("1/4\n", "")
    doubted = at(splinecert, [[0, 0, 1, 1], [1, 2, 0, 3], 1], "1/2")
    assert doubted.stdout == "3/2\n"
    assert "knots are missing" in doubted.stderr


def test_bisplrep(splinecert):
    tck = [[0, 0, 1, 1], [0, 0, 1, 1], [1, 2, 3, 4], 1, 1]
    assert at(splinecert, tck, "1/2,1/2").stdout == "5/2\n"
    assert at(splinecert, dict(zip(["tx", "ty", "c", "kx", "ky"], tck, strict=True)), "1,0").stdout == "3\n"


def test_a_square_c_says_which_reading_was_taken(splinecert):
    tck = [[0, 0, 1, 1], [[0, 1], [5, 7]], 1]
    doubted = at(splinecert, tck, "1/2")
    assert doubted.stdout == "5/2,4\n"
    assert "as BSpline has it" in doubted.stderr
    assert "give --tck splprep" in doubted.stderr
    for layout, value in ("bspline", "5/2,4\n"), ("splprep", "1/2,6\n"):
        settled = at(splinecert, tck, "1/2", "--tck", layout)
        assert (settled.stdout, settled.stderr) == (value, "")
    assert "--tck" not in splinecert("study", "spline", "--spline", "spline", "--tck", "splprep").stderr


def test_what_scipy_returns_means_what_it_does_to_scipy(splinecert):
    def value(result, point, *options):
        path = splinecert.write("tck.json", json.dumps(result, default=lambda array: array.tolist()))
        return [float(cell) for cell in splinecert("eval", path, "--at", point, *options).stdout.split(",")]

    rng = np.random.default_rng(1)
    x = np.linspace(0, 1, 9)
    curve = interpolate.make_interp_spline(x, rng.random((9, 2)))
    family = [curve, curve.derivative(), curve.antiderivative(2)]
    for index, spline in enumerate(family):
        assert value([s.tck for s in family], 0.3, "--index", index) == pytest.approx(spline(0.3), rel=1e-12)

    tck, u = interpolate.splprep(rng.random((3, 9)), s=0)
    for result in tck, (tck, u), interpolate.insert(0.3, tck), interpolate.insert(0.7, tck, m=2):
        assert value(result, 0.3) == pytest.approx(np.array(interpolate.splev(0.3, tck)), rel=1e-12)

    tck = interpolate.bisplrep(*rng.random((3, 40)), kx=3, ky=2, s=40)
    assert value(tck, "0.3,0.6") == pytest.approx([interpolate.bisplev(0.3, 0.6, tck)], rel=1e-12)


def step_file(*curves, name="''"):
    records = [f"#{i}=CARTESIAN_POINT({name},({c}.));" for i, c in enumerate([0, 2, 8, 3], 1)]
    for i, (degree, points, counts, knots) in enumerate(curves, 11):
        records.append(
            f"#{i}=B_SPLINE_CURVE_WITH_KNOTS('',{degree},({points}),$,$,$,({counts}),({knots}),$);"
        )
    return "\n".join(["ISO-10303-21;HEADER;ENDSEC;DATA;", *records, "ENDSEC;END-ISO-10303-21;"])


STEP_LINE = (1, "#1,#2", "2,2", "0.,1.")


def test_a_step_string_may_hold_a_shifted_apostrophe(splinecert):
    assert at(splinecert, step_file(STEP_LINE, name=r"'abc\S\'def'"), "1/4").stdout == "1/2\n"


def test_one_bad_spline_does_not_bar_the_others(splinecert):
    text = step_file(STEP_LINE, (1, "#1,#2", "2,2", "1.,0."), (1, "#2,#3", "2,2", "0.,1."))
    third = at(splinecert, text, "1/2", "--index", 2)
    assert third.stdout == "5\n"
    assert "left out #12: knots" in third.stderr
    assert "spline: #12: knots" in splinecert("eval", "spline", "--at", 0, "--index", 1, code=2).stderr
    assert splinecert("convert", "spline", "--list").stdout.splitlines()[1] == "1\tspline#12\tcannot be read"
    converted = splinecert("convert", "spline")
    assert [json.loads(line)["coefficients"] for line in converted.stdout.split()] == [[0, 2], [2, 8]]
    assert "converted 2 of the 3 splines" in converted.stderr
    certified = splinecert("certify", "--spline", "spline", "--effort", "quick", "--law", "de-casteljau")
    assert "left out #12: knots" in certified.stderr


def test_a_periodic_step_curve_is_read_as_open_cascade_reads_it(splinecert):
    """The values are those of a periodic Geom_BSplineCurve."""
    text = step_file((2, "#1,#2,#3,#4", "1,1,1,1,1", "0.,1.,2.,3.,4."))
    for point, value in ("0", "1"), ("1/2", "5/2"), ("7/2", "5/8"), ("4", "1"):
        result = at(splinecert, text, point)
        assert result.stdout == value + "\n"
        assert "#11 has the knots of one period only" in result.stderr


def saved_by(write):
    file = io.BytesIO()
    write(file, {"t": np.zeros(4)})
    return file.getvalue()


FOREIGN = {
    "G+Smo XML": (b'<?xml version="1.0"?>\n<xml>\n <Geometry type="BSpline" id="0">', "splinepy"),
    "GoTools .g2": (b"100 1 0 0\n1 0\n2 2\n0 0 1 1\n0\n2\n", "splipy"),
    "DXF": (b"  0\r\nSECTION\r\n  2\r\nHEADER\r\n", "ezdxf"),
    "a DXF": (b"999\na comment\n0\nSECTION\n", "STEP"),
    "DXF file": (b"AutoCAD Binary DXF\r\n\x1a\0", "STEP"),
    "Rhino .3dm": (b"3D Geometry File Format       80\x01\0\0\0", "STEP"),
    "MATLAB .mat": (saved_by(scipy.io.savemat), "jsonencode"),
    "NumPy .npz": (saved_by(lambda file, arrays: np.savez(file, **arrays)), "tolist"),
    "pickle": (saved_by(lambda file, arrays: pickle.dump(arrays, file)), "tolist"),
}


@pytest.mark.parametrize("name", FOREIGN)
def test_a_foreign_format_is_named_with_a_way_in(splinecert, name):
    content, way = FOREIGN[name]
    (splinecert.folder / "file").write_bytes(content)
    message = splinecert("convert", "file", code=2).stderr
    assert name in message
    assert way in message


def test_the_way_in_for_a_gismo_file_works(splinecert, monkeypatch):
    splinepy = pytest.importorskip("splinepy")
    monkeypatch.chdir(splinecert.folder)
    patch = splinepy.BSpline([1, 1], [[0, 0, 1, 1]] * 2, [[0, 0, 0], [2, 0, 0], [0, 4, 0], [2, 4, 8]])
    splinepy.io.gismo.export("in.xml", splinepy.Multipatch([patch]))
    recipe = splinecert("convert", "in.xml", code=2).stderr.split("splinepy: ")[1]
    eval(recipe, {"io": splinepy.io, "FILE": "in.xml"})
    assert splinecert("eval", "out.iges", "--at", "0.5,0.5").stdout == "1,2,2\n"
