"""What inspect.signature says of a spline, whose call is compiled and so has no signature of its own."""

import inspect
from typing import Any

from . import _engines


class CallSignature:
    """A __signature__ for instances. For the class, or a subclass with its own call, inspect needs no help."""

    def __get__(self, instance: Any, owner: type | None = None) -> inspect.Signature | None:
        if instance is None or type(instance).__call__ is not _engines.ScalarCall.__call__:
            return None
        return inspect.signature(instance._general_call)
