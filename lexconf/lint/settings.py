"""The choices that hold for a run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from lexconf.files import PathLike
from lexconf.lint.rules import RULES


@dataclass(frozen=True)
class Settings:
    """Every setting, with its default. docs/settings.md explains them."""

    paths: Sequence[PathLike] = ()
    exclude: Sequence[str] = ()
    input_format: str | None = None
    together: bool = False
    model: Any = None  # a path, or an AcousticModel
    dictionaries: Sequence[PathLike] = ()
    measure: str = "aligned"
    divergence: str | None = None
    loop: str | None = None
    phone_confusions: PathLike | None = None
    calibration: PathLike | None = None
    thresholds: Mapping[str, float] = field(default_factory=dict)
    min_severity: str = "warning"
    select: Sequence[str] | None = None
    extend_select: Sequence[str] = ()
    ignore: Sequence[str] = ()
    accept: Sequence[Sequence[str]] = ()
    weights: Mapping[str, float] = field(default_factory=dict)
    max_rivals: int | None = None  # None: by the vocabulary's size; 0: all
    baseline: PathLike | None = None
    jobs: int | None = None
    scheduler: str | None = None

    @property
    def rules(self) -> frozenset[str]:
        """The names of the rules that are on."""
        default = [name for name, rule in RULES.items() if rule.is_default]
        chosen = {*(default if self.select is None else self.select), *self.extend_select}
        return frozenset(chosen - set(self.ignore))


def resolve_settings(overrides: Mapping[str, Any]) -> Settings:
    """The settings in force. An override of None counts as not given."""
    return Settings(**{name: value for name, value in overrides.items() if value is not None})
