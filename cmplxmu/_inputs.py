"""What the frozen classes of input share: quantities as text, and `dataclasses.replace`."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, cast

from cmplxmu._errors import InputError, raise_faults, reworded
from cmplxmu._quantity import parse_quantity
from cmplxmu._validation import kind_faults


class _Itself:
    def __get__(self, instance: object, owner: type) -> object:
        return instance


ITSELF: Any = _Itself()
"""The default of `_replaced: InitVar`, by which a new object learns which one it is a changed copy of.

`dataclasses.replace` hands every field to the constructor, as if the user had given it, and so would keep an
estimate after the value that it came from has changed. It reads the arguments from the old object, where this
one gives that object itself. In any other call it is None.
"""


def set_fields(frozen: object, **values: object) -> None:
    """Set attributes of an object that is being built."""
    for name, value in values.items():
        object.__setattr__(frozen, name, value)


def from_text(name: str, value: Any, unit: str) -> Any:
    """The number in `unit` that a text stands for, at any depth of lists. Anything else stays as it is."""
    if isinstance(value, list | tuple):
        return tuple(from_text(name, item, unit) for item in value)
    try:
        return parse_quantity(value, unit) if isinstance(value, str) else value
    except InputError as error:
        raise reworded(error, f"{name}: ", place=name) from None


def take_quantities(frozen: object, **units: str) -> None:
    """Turn each of these fields that was given as text, such as `0.5 mm`, into its number."""
    set_fields(frozen, **{name: from_text(name, getattr(frozen, name), unit) for name, unit in units.items()})


def tuple_of(name: str, given: object, kind: type, example: str = "") -> tuple[Any, ...]:
    """Objects of one class, from any collection of them or from a single one."""
    is_collection = isinstance(given, Iterable) and not isinstance(given, kind | str | Mapping)
    items: tuple[Any, ...] = tuple(cast(Iterable[Any], given)) if is_collection else (given,)
    raise_faults(
        replace(fault, place=name)
        for item in items
        for fault in kind_faults(f"an item of {name}", item, kind, example)
    )
    return items
