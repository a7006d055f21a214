"""Runs every rule over vocabularies, and gathers what they find."""

from collections.abc import Sequence

from lexconf.lint.context import Context
from lexconf.lint.findings import CheckResult, Finding
from lexconf.lint.lexicon_faults import lexicon_findings
from lexconf.lint.phrases import check_phrases, has_phrases
from lexconf.lint.selection import reported
from lexconf.lint.word_pairs import WordPairs
from lexconf.vocabulary.entries import Vocabulary
from lexconf.vocabulary.lexicon import build_lexicon


def check_vocabularies(vocabularies: Sequence[Vocabulary], context: Context) -> CheckResult:
    """Check each vocabulary on its own."""
    result = CheckResult(paths=[vocabulary.path for vocabulary in vocabularies])
    findings: list[Finding] = []
    for vocabulary in vocabularies:
        lexicon = build_lexicon(vocabulary, context.pronouncer)
        result.terms.setdefault(vocabulary.path, []).extend(lexicon.terms)
        findings += lexicon_findings(vocabulary, lexicon, context)
        n_entries: int | None = lexicon.n_entries
        if not vocabulary.is_lexicon:
            found, n_entries = check_phrases(vocabulary, lexicon, context)
            findings += found
        if not has_phrases(vocabulary, lexicon):
            word_pairs = WordPairs(lexicon.terms, context)
            rivals = word_pairs.search()
            findings += word_pairs.findings(rivals.pairs)
            if rivals.is_crowded.any():
                result.crowded += int(rivals.is_crowded.sum())
                result.max_rivals = word_pairs.most
        is_endless = result.entries is None or n_entries is None
        result.entries = None if is_endless else (result.entries or 0) + (n_entries or 0)
    result.findings = reported(findings, context)
    return result
