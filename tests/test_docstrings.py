"""Each public function, class and method has an example, which the tests run as a doctest."""

import importlib
import inspect

import pytest

import cmplxmu


def public_callables():
    for module in ["cmplxmu", *(f"cmplxmu.{name}" for name in cmplxmu._SUBPACKAGES)]:
        for name in importlib.import_module(module).__all__:
            item = getattr(importlib.import_module(module), name)
            if inspect.isfunction(item):
                yield name, item
            elif inspect.isclass(item) and not issubclass(item, BaseException):
                yield name, item
                for method_name, method in inspect.getmembers(item, inspect.isroutine):
                    if callable(method) and not method_name.startswith("_"):
                        yield f"{name}.{method_name}", method


PUBLIC = dict(public_callables())


@pytest.mark.parametrize("name", PUBLIC)
def test_it_has_an_example(name):
    item = PUBLIC[name]
    assert ">>> " in (item.__doc__ if inspect.isclass(item) else inspect.getdoc(item))
