"""What became of the paper's claims, in a sentence or two."""

from collections import Counter

from simcore.paper.checks import FAILS, FEWEST_RUNS, HOLDS, IN_PART, UNDECIDED
from simcore.paper.claims import Finding
from simcore.wording import joined

# Of one claim, and of several.
_VERBS = {
    HOLDS: ("holds", "hold"),
    IN_PART: ("holds in part", "hold in part"),
    FAILS: ("does not hold", "do not hold"),
    UNDECIDED: ("needs more runs to tell", "need more runs to tell"),
}


def paper_verdict(findings: list[Finding], runs: int) -> str:
    """`runs` is how many each setting has had."""
    counts = Counter(finding.verdict for finding in findings)
    whole = f"the paper's {len(findings)} claims"
    if counts[UNDECIDED] == len(findings):
        needed = f" That takes at least {FEWEST_RUNS} of each setting." * (runs < FEWEST_RUNS)
        return f"There are too few runs to judge {whole}.{needed}"
    parts = [f"{counts[one]} {_VERBS[one][counts[one] > 1]}" for one in _VERBS if counts[one]]
    none_fails = (
        "" if counts[FAILS] else f" None {'has failed' if counts[UNDECIDED] else 'fails'} outright."
    )
    return f"Of {whole}, {joined(parts)}.{none_fails}"
