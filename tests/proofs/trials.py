"""Shows that `./run prove` can fail: trials.py [NAME...]

It works on a copy of the project, where the proofs must first pass. Each trial then spoils one thing, and
they must fail for the expected reason.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Trial:
    name: str
    file: str
    right: str
    spoilt: str
    #: The tie that must fail, as Suite.Test; or else what the check of the theorems must say.
    noticed_by: str

    @property
    def tie(self) -> str | None:
        return self.noticed_by if re.fullmatch(r"\w+\.\w+", self.noticed_by) else None


DEFINITIONS = "reference/proofs/Definitions.v"
ENGINE = "reference/proofs/Engine.v"
FORMS = "reference/proofs/Forms.v"
MODELS = "reference/proofs/Kernels.v"
QUOTIENTS = "reference/proofs/Quotients.v"
SCALES = "reference/proofs/Scales.v"
ACCURACY = "reference/proofs/Accuracy.v"
STATEMENTS = "reference/proofs/Statements.v"
COROLLARIES = "reference/proofs/lemmas/Corollaries.v"
KERNELS = "fast/src/kernels/"

REJECTED = "Coq rejects"
VALUES = "Fractions.ValuesAndDerivativesAreTheReferences"
B_SPLINES = "Fractions.BSplinesAreTheReferences"
INSERTION = "Fractions.InsertionIsTheReferences"
TOLERANCE = "Tolerance.IsThatOfTheTheorems"
TRIANGLE = "Bits.TheTriangleIsTheModels"
HORNER = "Bits.HornersRuleIsTheModels"
BOUND = "Bits.TheEnginesBoundIsNoLessThanTheProvedOne"
DERIVATIVES = "Kernels.DerivativesOfCurvesAreTheModels"
TENSORS = "Kernels.TensorProductsAreTheModels"
WEIGHTS = "Kernels.SplinesWithWeightsAreTheModels"
COUNTS = "Kernels.CountTheirRoundingsAsTheTheoremsDo"
CELLS = "Polynomials.CellsHalvesAndRaisedFormsAreTheModels"

WEIGHT = ("(1 - omega t n (i + 1) x) * b", "(1 - omega t n i x) * b")
PROOF = "Proof. auto using B_nonnegative. Qed."

# fmt: off
TRIALS = [
    Trial("weight", DEFINITIONS, *WEIGHT, REJECTED),
    Trial("triangle-constant", ACCURACY, "6 * n + 1", "5 * n + 1", REJECTED),
    Trial("horner-constant", ACCURACY, "3 * n + 2", "3 * n + 1", REJECTED),
    Trial("judge-constant", ACCURACY, "8 * (n + 1)", "4 * (n + 1)", REJECTED),
    Trial("floor", ACCURACY, ":= -1023", ":= -1080", REJECTED),
    Trial("steps-constant", ACCURACY, "8 * (n + 1)", "7 * (n + 1)", REJECTED),
    Trial("enough-bits", ACCURACY, "16 * (INR (degree a) + 1)", "2 * (INR (degree a) + 1)", REJECTED),
    Trial("basis-range", ACCURACY, "8 * (INR (degree a) + 2)", "1 * (INR (degree a) + 2)", REJECTED),
    Trial("derivative-constant", ACCURACY, "4 * over (seq 0 d) r", "3 * over (seq 0 d) r", REJECTED),
    Trial("window-constant", ACCURACY, "6 * n v + 1", "5 * n v + 1", REJECTED),
    Trial("cubic-constant", ACCURACY, "22 * d", "20 * d", REJECTED),
    Trial("spaced-constant", ACCURACY, "17 * d", "16 * d", REJECTED),
    Trial("engine-constant", ACCURACY, "6 * n v + 2", "5 * n v + 2", REJECTED),
    Trial("weights-constant", ACCURACY, "2 * K_engine d n", "1 * K_engine d n", REJECTED),
    Trial("weights-gain", ACCURACY, "(2 * INR (list_sum k) * ratio)", "(1 * INR (list_sum k) * ratio)", REJECTED),
    Trial("engine-floor", ACCURACY, "7 / 8 * least_normal", "1 / 8 * least_normal", REJECTED),
    Trial("printed-constant", MODELS, "K * 1025", "K * 1024", REJECTED),
    Trial("leibniz", QUOTIENTS, "choose r i *", "choose (S r) i *", REJECTED),
    Trial("halving", FORMS, "2 ^ (n - j)", "2 ^ j", REJECTED),
    Trial("elevation", FORMS, "(S n)) / whole (S n)", "(S n)) / whole n", REJECTED),
    Trial("integral", FORMS, "t[j + n + 1] - t[j]", "t[j + n] - t[j]", REJECTED),
    Trial("unfinished", COROLLARIES, PROOF, "Admitted.", "left unfinished"),
    Trial("axiom", COROLLARIES, PROOF, "Proof. Axiom anything : False. destruct anything. Qed.", "assume more"),
    Trial("open-example", STATEMENTS, "marsden knot 3 5 2 7 spanned", "marsden knot 3 5 2 7", "whole example"),

    # The definitions alone. The changes to the engine's models move only the roundings.
    Trial("model-weight", DEFINITIONS, *WEIGHT, B_SPLINES),
    Trial("model-derivative", DEFINITIONS, "whole n * (c[i]", "whole k * (c[i]", VALUES),
    Trial("model-insertion", DEFINITIONS, "z * c[i] + (1", "z * c[i - 1] + (1", INSERTION),
    Trial("model-judge", ACCURACY, "8 * (n + 1) + (n + 1)", "8 * (n + 1) + (n + 2)", TOLERANCE),
    Trial("model-step", ENGINE, "(hi - x) * r * a", "(hi - x) * (r * a)", TRIANGLE),
    Trial("model-piece", ENGINE, "high a + low a + 0", "high a + 0", HORNER),
    Trial("model-slope", SCALES, "whole n * difference // (hi - lo)", "whole n // (hi - lo) * difference", DERIVATIVES),
    Trial("model-spaced", MODELS, "p * p * (p * sixth)", "p * p * p * sixth", TENSORS),
    Trial("model-gain", SCALES, "add a (fun _ => 1)", "add a (fun _ => 1 + 1)", TOLERANCE),

    # The C++ alone. Here too, the changes to the kernels move only the roundings.
    Trial("reference-weight", "reference/src/recurrence.hpp", "(x - t(i)) * share", "(x - t(i + 1)) * share",
          B_SPLINES),
    Trial("reference-derivative", "reference/src/recurrence.hpp", "share * Number(k)", "share * Number(n)", VALUES),
    Trial("reference-insertion", "reference/src/refinement.cpp", "Number(1 - omega)", "omega", INSERTION),
    Trial("judge-allowance", "properties/judge/rule.cpp", "8 * sum + product", "8 * sum + product - 1", TOLERANCE),
    Trial("engine-step", KERNELS + "triangle-inl.hpp", "(hi(j) - x) * reciprocal(k, j)",
          "(hi(j) - x) / (hi(j) - lo(k, j))", TRIANGLE),
    Trial("engine-single", KERNELS + "single_kernel.cpp", "- x) * reciprocal * a[j]", "- x) * (reciprocal * a[j])",
          TRIANGLE),
    Trial("engine-horner", KERNELS + "piece_kernel.cpp", "sum * p + d[j] * power", "hn::MulAdd(sum, p, d[j] * power)",
          HORNER),
    Trial("engine-piece", KERNELS + "pieces.cpp", "exact.high + exact.low + splat(0)", "exact.high + splat(0)",
          HORNER),
    Trial("engine-bound", KERNELS + "roundings.hpp", "engine_roundings{.per_degree = step_roundings",
          "engine_roundings{.per_degree = 4", BOUND),
    Trial("engine-differences", "fast/src/differences.cpp", "degree * difference / gap", "degree * (difference / gap)",
          DERIVATIVES),
    Trial("engine-cubic", KERNELS + "cubic_kernel.cpp", "(weight(2) * c2 + weight(3) * c3)",
          "weight(2) * c2 + weight(3) * c3", TENSORS),
    Trial("engine-count", KERNELS + "roundings.hpp", "4 + (3 * 3 + 1 + 3)", "3 + (3 * 3 + 1 + 3)", COUNTS),
    Trial("engine-weights", "fast/src/error_bound.hpp", "2 * total_order + 5", "2 * total_order + 4", WEIGHTS),
    Trial("judge-gain", "properties/judge/scales.cpp", "q * (a[i] + a[i - 1])", "q * a[i]", TOLERANCE),
    Trial("form-halves", "reference/certified/src/form.cpp", "a(j) <<= n - j", "a(j) <<= 1", CELLS),
]
# fmt: on


def prove(copy: Path, part: str, ties: str = "*") -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [copy / "run", "prove", part],
        env={**os.environ, "GTEST_FILTER": ties},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )


def is_noticed(copy: Path, trial: Trial) -> bool:
    file = copy / trial.file
    original = file.read_text()
    file.write_text(original.replace(trial.right, trial.spoilt))
    result = prove(copy, "ties", trial.tie) if trial.tie else prove(copy, "theorems")
    file.write_text(original)
    reason = f"[  FAILED  ] {trial.tie}" if trial.tie else trial.noticed_by
    noticed = result.returncode != 0 and reason in result.stdout
    print(f"{trial.name}: {'noticed' if noticed else 'NOT NOTICED'} ({trial.noticed_by})", flush=True)
    if not noticed:
        print(result.stdout[-2000:], file=sys.stderr)
    return noticed


def not_sources(folder: str, names: list[str]) -> list[str]:
    return [name for name in names if Path(folder) == ROOT and name.startswith((".", "build"))]


def run_trials(copy: Path, trials: list[Trial]) -> int:
    ties = ":".join({trial.tie for trial in trials if trial.tie})
    for part in sorted({"ties" if trial.tie else "theorems" for trial in trials}):
        if (result := prove(copy, part, ties)).returncode != 0:
            sys.exit(f"{result.stdout}\nThe {part} fail with nothing spoilt.")
    noticed = sum(is_noticed(copy, trial) for trial in trials)
    print(f"{noticed} of {len(trials)} trials were noticed")
    return 0 if noticed == len(trials) else 1


def main() -> int:
    names = sys.argv[1:]
    if unknown := set(names).difference(trial.name for trial in TRIALS):
        sys.exit(f"There is no trial named {', '.join(sorted(unknown))}.")
    trials = [trial for trial in TRIALS if trial.name in names or not names]
    for trial in trials:
        if (ROOT / trial.file).read_text().count(trial.right) != 1:
            sys.exit(f"The trial {trial.name} needs {trial.right!r} to stand just once in {trial.file}.")

    build = ROOT / "build"
    build.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=build) as name:
        copy = Path(name)
        shutil.copytree(ROOT, copy, ignore=not_sources, dirs_exist_ok=True)
        return run_trials(copy, trials)


if __name__ == "__main__":
    sys.exit(main())
