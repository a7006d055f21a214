"""A whole run: iterations until the held-out errors stop falling, each saved as it ends."""

import dataclasses
import logging
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from lexconf.acoustic.model import AcousticModel
from lexconf.measures.add import gadd
from lexconf.training.checkpoint import CHECKPOINT, Checkpoint, Iteration, resume
from lexconf.training.corpus import Corpus
from lexconf.training.settings import Criterion
from lexconf.training.trainer import Trainer
from lexconf.training.writer import copy_untrained_parts, write_parameters

_log = logging.getLogger(__name__)
_WARM_UP = 2  # iterations of maximum likelihood before any other criterion
_PATIENCE = 3  # iterations in a row with more held-out errors than the best, after which a run ends


def run_training(
    trainer: Trainer,
    corpus: Corpus,
    source: Path,
    out: Path,
    *,
    iterations: int,
    on_iteration: Callable[[Iteration], None],
) -> list[Iteration]:
    """Train the model from the folder ``source``, keeping the best one so far in ``out``."""
    run = {
        "starting_model": trainer.start.fingerprint,
        "recordings_or_pronunciations": corpus.fingerprint,
        **dataclasses.asdict(trainer.settings),
    }
    state = resume(out, run, trainer.start)
    if state.history:
        _log.warning("resuming the run in %s after iteration %d", out, state.history[-1].number)
    else:
        state.save(out)  # first, since it marks the folder as training's own
    copy_untrained_parts(source, out, leave=[CHECKPOINT])
    write_parameters(state.best, out)  # a killed run may have left them half replaced

    criterion = trainer.settings.criterion
    warm_up = 0 if criterion is Criterion.ML else _WARM_UP
    while len(state.history) <= warm_up + iterations and not _has_stalled(state.history, warm_up):
        is_warm = len(state.history) > warm_up
        iteration, model = _iterate(trainer, corpus, state, criterion if is_warm else Criterion.ML)
        history = [*state.history, iteration]
        is_best = best_of(history) is iteration
        state = Checkpoint(run, history, model if is_best else state.best, model)
        state.save(out)
        if is_best:
            write_parameters(model, out)
        on_iteration(iteration)
    return state.history


def best_of(history: Sequence[Iteration]) -> Iteration:
    """The iteration with the fewest held-out errors; of equals, the one that trained longest."""
    return min(history, key=lambda each: (each.held_out_errors, -each.number))


def _has_stalled(history: Sequence[Iteration], warm_up: int) -> bool:
    """Whether the last few iterations all did worse than an earlier one since the warm-up."""
    since = history[warm_up:]
    return bool(since) and since[-1].number - best_of(since).number >= _PATIENCE


def _iterate(
    trainer: Trainer, corpus: Corpus, state: Checkpoint, criterion: Criterion
) -> tuple[Iteration, AcousticModel]:
    started, model, objective = time.process_time(), state.latest, None
    if state.history:
        totals = trainer.gather(model, corpus.training, criterion)
        steps_before = sum(each.criterion == criterion for each in state.history)
        model = trainer.update(model, totals, criterion, steps_before=steps_before)
        objective = float(totals.objective / totals.n_frames)
    errors = trainer.count_errors(model, corpus.held_out)
    iteration = Iteration(
        number=len(state.history),
        criterion=criterion.value if state.history else None,
        objective=objective,
        gadd=_gadd(model, corpus),
        held_out_errors=errors.total,
        held_out_words=errors.words,
        cpu_seconds=round(time.process_time() - started, 2),
    )
    return iteration, model


def _gadd(model: AcousticModel, corpus: Corpus) -> float | None:
    """Of each word's likeliest pronunciation."""
    said = {variants[0] for variants in corpus.words.values()}
    return gadd(model, sorted(said)) if len(said) > 1 else None
