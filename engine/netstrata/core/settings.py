"""Typed settings, described once for the form, the command line and the API."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from netstrata.errors import InputError


@dataclass(frozen=True)
class Setting:
    """One field of a method's settings class. Its type is the type of its default."""

    name: str
    default: Any
    label: str
    help: str
    low: float = 0
    high: float = 0
    automatic: bool = False
    """Whether 0 stands for 'choose for me'."""
    choices: tuple[str, ...] = ()
    quick: bool = False
    """Whether this switch can be flipped on a finished run without repeating its slow part."""

    def checked(self, value: Any) -> Any:
        """The value in the setting's own type, or an `InputError` that says what is allowed."""
        kind = type(self.default)
        if kind is bool:
            allowed, fits = "true or false", isinstance(value, bool)
        elif kind is str:
            allowed, fits = "one of " + ", ".join(self.choices), value in self.choices
        else:
            allowed = f"a {'whole ' if kind is int else ''}number from {self.low:,} to {self.high:,}"
            allowed += ", or 0 for automatic" if self.automatic else ""
            fits = isinstance(value, Integral if kind is int else Real) and (
                self.low <= value <= self.high or (self.automatic and value == 0)  # type: ignore[operator]
            )
        if not fits:
            raise InputError(f"The setting '{self.name}' must be {allowed}, not {value!r}.")
        return kind(value)


def setting(default: Any, label: str, help: str, **limits: Any) -> Any:
    """Declare a field of a settings dataclass; `limits` are the remaining fields of `Setting`."""
    return dataclasses.field(default=default, metadata={"label": label, "help": help, **limits})


def describe(settings_class: type) -> list[Setting]:
    return [Setting(item.name, item.default, **item.metadata) for item in dataclasses.fields(settings_class)]


def build(settings_class: type, values: Mapping[str, Any], owner: str) -> Any:
    """An instance of the settings class, with every value checked."""
    known = {item.name: item for item in describe(settings_class)}
    for name in values:
        if name not in known:
            raise InputError(f"{owner} has no setting '{name}'. It has: {', '.join(known) or 'none'}.")
    return settings_class(**{name: known[name].checked(value) for name, value in values.items()})


SEED = Setting("seed", 0, "Seed", "The same seed gives the same result.", low=0, high=2**31 - 1)
