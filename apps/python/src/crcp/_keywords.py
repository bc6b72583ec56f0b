"""Gives a function the keywords of a schema, for `help` and for completion in a notebook."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from ._options import HELP

F = TypeVar("F", bound=Callable[..., Any])


def takes(options: type) -> Callable[[F], F]:
    def describe(function: F) -> F:
        keywords = HELP[options.__name__]
        signature = inspect.signature(function)
        own = [one for one in signature.parameters.values() if one.kind != one.VAR_KEYWORD]
        added = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=hint)
            for name, hint, _ in keywords
        ]
        function.__signature__ = signature.replace(parameters=own + added)  # type: ignore[attr-defined]
        entries = "".join(f"{name} : {hint}\n    {words}\n" for name, hint, words in keywords)
        function.__doc__ = (
            f"{inspect.cleandoc(function.__doc__ or '')}\n\nOther Parameters\n----------------\n{entries}"
        )
        return function

    return describe
