"""The rules for command sets: phrases and grammars, checked as automata."""

from lexconf.lint.command_overlaps import chain_findings, conflict_findings, prefix_findings
from lexconf.lint.command_sets import CommandSet, from_grammar, from_terms
from lexconf.lint.context import Context
from lexconf.lint.findings import Finding
from lexconf.lint.lexicon_faults import problem_finding
from lexconf.search.scoring import is_mostly_words
from lexconf.vocabulary.entries import Vocabulary
from lexconf.vocabulary.lexicon import Lexicon


def has_phrases(vocabulary: Vocabulary, lexicon: Lexicon) -> bool:
    """Whether ``check_phrases`` finds the close pairs, in place of the search over whole words."""
    if vocabulary.grammar is not None or vocabulary.is_lexicon:
        return vocabulary.grammar is not None
    n_phrases = _count_phrases(lexicon)
    return n_phrases > 0 and not is_mostly_words(len(lexicon.terms), n_phrases)


def check_phrases(
    vocabulary: Vocabulary, lexicon: Lexicon, context: Context
) -> tuple[list[Finding], int | None]:
    """The findings of a command set, and its number of distinct phrases (None if endless)."""
    command_sets = []
    n_entries: int | None = lexicon.n_entries
    if lexicon.terms:
        command_sets.append(from_terms(vocabulary.path, lexicon.terms, context.pronouncer))
    if vocabulary.grammar is not None:
        command_sets.append(from_grammar(vocabulary, vocabulary.grammar, context.pronouncer))
        n_phrases = command_sets[-1].n_phrases
        n_entries = None if n_phrases is None else lexicon.n_entries + n_phrases
    findings = []
    for commands in command_sets:
        findings += map(problem_finding, commands.problems)
        has_prefixes = commands.is_grammar or _count_phrases(lexicon) > 0
        findings += _run_rules(commands, context, has_prefixes, has_phrases(vocabulary, lexicon))
    return findings, n_entries


def _count_phrases(lexicon: Lexicon) -> int:
    return sum(" " in term.key for term in lexicon.terms)


def _run_rules(
    commands: CommandSet, context: Context, has_prefixes: bool, with_pairs: bool
) -> list[Finding]:
    reports = context.settings.reports
    findings: list[Finding] = []
    if commands.is_grammar and reports("conflict"):  # a list's lexicon has already found its own
        findings += conflict_findings(commands)
    if has_prefixes and reports("prefix"):
        findings += prefix_findings(commands)
    if reports("chain"):
        findings += chain_findings(commands, context)
    if with_pairs and (reports("confusable") or reports("homophone")):
        from lexconf.lint.phrase_pairs import pair_findings

        findings += pair_findings(commands, context)
    if reports("ordinary-speech"):
        from lexconf.lint.ordinary_speech import ordinary_speech_findings

        findings += ordinary_speech_findings(commands, context)
    return findings
