"""What `splinecert adapter` prints works as its first lines say, in each language that is installed."""

import json
import math
import random
import re
import select
import shutil
import subprocess

import pytest

# The file's name, and a command that succeeds if all that it needs is there.
LANGUAGES = {
    "python": ("adapter.py", "python3 --version"),
    "cpp": ("adapter.cpp", "c++ --version"),
    "r": ("adapter.R", "Rscript -e library(jsonlite)"),
    "javascript": ("adapter.js", "node --version"),
    "julia": ("adapter.jl", "julia --version"),
    "octave": ("adapter.m", "octave-cli --version"),
}


def hard_numbers():
    draw = random.Random(1)
    anywhere = [math.ldexp(draw.uniform(-1, 1), draw.randint(-1000, 1000)) for _ in range(200)]
    extremes = [5e-324, 2.2250738585072014e-308, 1.7976931348623157e308, 2.0**53 + 2, 2**31, 1e23]
    return [draw.random() for _ in range(200)] + anywhere + extremes


def converse(command, folder, requests):
    """Sends each request only once the last is answered, so an adapter that reads ahead gives no answer."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(f"exec {command}", shell=True, cwd=folder, text=True, **pipes) as adapter:
        try:
            replies = []
            for request in requests:
                print(json.dumps(request), file=adapter.stdin, flush=True)
                assert select.select([adapter.stdout], [], [], 120)[0], f"no answer to {request['op']}"
                replies.append(json.loads(adapter.stdout.readline(), parse_int=float))
            adapter.stdin.close()
            assert adapter.wait(120) == 0
        finally:
            adapter.kill()
    return replies


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_template_is_exact_answers_at_once_and_passes(splinecert, language):
    name, probe = LANGUAGES[language]
    if (
        not shutil.which(probe.split()[0])
        or subprocess.run(probe.split(), capture_output=True).returncode != 0
    ):
        pytest.skip(f"needs `{probe}` to succeed")
    text = splinecert("adapter", "--language", language).stdout
    splinecert.write(name, text)
    if build := re.search(r"c\+\+ -std.*", text):
        subprocess.run([*build[0].split(), "-O0"], cwd=splinecert.folder, check=True)
    command = re.search(r'--command ("[^"]*"|\S+)', text)[1].strip('"')

    numbers = hard_numbers()
    steps = {
        "degree": [0],
        "knots": [list(range(len(numbers) + 1))],
        "components": 1,
        "coefficients": numbers,
    }
    evaluate = {"op": "evaluate", "spline": steps, "derivative": [0]}
    requests = [
        {"op": "hello", "protocol": 1},
        evaluate,
        evaluate | {"points": [[i + 0.5] for i in range(len(numbers))]},
    ]
    hello, refusal, values = converse(command, splinecert.folder, requests)
    assert hello["name"] == "mylib"
    assert "error" in refusal or refusal == {"values": []}
    assert values["values"] == [[number] for number in numbers]

    curve = {"degree": 2, "knots": [0, 0, 0, 0.1, 3, 4, 4, 4], "coefficients": [2, -1, 0.3, 0, 5]}
    words = "--spline", splinecert.write("curve.json", curve), "--effort", "quick", "--timeout", 120
    splinecert("certify", "--command", command, "--threads", 1, *words)
