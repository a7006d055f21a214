"""What a distance means for one model and measure: its severity, and perhaps an error rate."""

from dataclasses import dataclass

import numpy as np

from lexconf.acoustic.expansion import expand
from lexconf.measures.aligned import Aligned
from lexconf.measures.base import Measure, MeasureOptions


@dataclass(frozen=True)
class Thresholds:
    """The greatest distance that gets each severity."""

    error: float
    warning: float
    note: float


@dataclass(frozen=True)
class Calibration:
    """Thresholds, and in words where they come from."""

    thresholds: Thresholds
    origin: str


DEFAULT_THRESHOLDS = Thresholds(error=0.55, warning=0.92, note=1.25)


def default_calibration(measure: Measure) -> Calibration:
    """lexconf's own for the default model and measure; otherwise from the model's own scale."""
    if (
        measure.model.is_default
        and type(measure) is Aligned
        and measure.options == MeasureOptions()
    ):
        return Calibration(DEFAULT_THRESHOLDS, "measured on real errors")
    phones = measure.model.speech_phones
    spoken, heard = np.nonzero(~np.eye(len(phones), dtype=bool))
    scorer = measure.prepare(expand(measure.model, [(phone,) for phone in phones]))
    scale = float(np.median(scorer(spoken, heard))) if len(spoken) else 0.0
    return Calibration(Thresholds(0.25 * scale, 0.4 * scale, 0.55 * scale), "the model's scale")
