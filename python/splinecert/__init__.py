"""B-splines that are fast, correctly rounded or exact, and a certifier for your own."""

from ._certificate import Certificate
from ._certified import compare, extraction_matrix, gram_matrix, insertion_matrix, pieces, roots
from ._certified import range as range  # not in __all__, so that `import *` leaves the builtin alone
from ._certify import certify
from ._design import design_matrix
from ._engines import version as _version
from ._errors import Errors, errors, plot_errors
from ._gate import GateResult, gate, write_baseline
from ._plot import Plot
from ._spline import Spline
from ._study import Study, study
from ._subject import Unsupported
from ._suite import suite, suite_tests

__all__ = [
    "suite",
    "suite_tests",
    "Certificate",
    "Errors",
    "GateResult",
    "Plot",
    "Spline",
    "Study",
    "Unsupported",
    "certify",
    "compare",
    "design_matrix",
    "errors",
    "extraction_matrix",
    "gate",
    "gram_matrix",
    "insertion_matrix",
    "pieces",
    "plot_errors",
    "roots",
    "study",
    "write_baseline",
]
__version__ = _version
