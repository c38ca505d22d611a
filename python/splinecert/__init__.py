"""B-splines that are fast, correctly rounded or exact, and a certifier for your own."""

from ._certificate import Certificate
from ._certify import certify
from ._design import design_matrix
from ._engines import version as _version
from ._spline import Spline
from ._subject import Unsupported

__all__ = ["Certificate", "Spline", "Unsupported", "certify", "design_matrix"]
__version__ = _version
