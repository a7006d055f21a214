"""The rules for faults in a vocabulary's own lines."""

from lexconf.lint.context import Context
from lexconf.lint.findings import Finding
from lexconf.lint.rules import RULES
from lexconf.vocabulary.entries import Problem, Vocabulary
from lexconf.vocabulary.lexicon import Lexicon


def lexicon_findings(vocabulary: Vocabulary, lexicon: Lexicon, context: Context) -> list[Finding]:
    """What reading and pronouncing the entries turned up."""
    return [problem_finding(problem) for problem in (*vocabulary.problems, *lexicon.problems)]


def problem_finding(problem: Problem) -> Finding:
    """A problem, at its rule's severity."""
    severity = RULES[problem.rule].severity
    return Finding(
        problem.rule, severity, problem.message, problem.path, problem.line, problem.phrases
    )
