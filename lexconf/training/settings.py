"""The choices that shape training. docs/recordings.md says how the defaults were set."""

from dataclasses import dataclass
from enum import StrEnum

WORD_PENALTY = 40.0
SILENCE_PENALTY = 37.2  # nats: PocketSphinx's default -lw · -log(silprob · wip)


class Criterion(StrEnum):
    """What training maximises."""

    MD1 = "md1"
    MD2 = "md2"
    ML = "ml"
    MMI = "mmi"
    MPE = "mpe"


@dataclass(frozen=True)
class Settings:
    """How to train.

    Attributes:
        word_penalty: nats that each word of a hypothesis costs.
        acoustic_scale: κ, which flattens the posteriors of hypotheses.
        damping: E; the greater it is, the smaller the steps.
        i_smoothing: τ, the frames of its maximum-likelihood estimate that each Gaussian is given.
        prior_frames: the frames of the starting model that this estimate is given in turn.
        warm_up: iterations of maximum likelihood that come first.
        beam: how far below the best, in nats after scaling by κ, a rival may be.
    """

    criterion: Criterion = Criterion.MD1
    word_penalty: float = WORD_PENALTY
    acoustic_scale: float = 1 / 15
    damping: float = 2.0
    i_smoothing: float = 25.0
    prior_frames: float = 10.0
    warm_up: int = 2
    beam: float = 6.0
