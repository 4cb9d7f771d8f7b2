"""An attack's figures as text, for the page and the command."""

from simcore.attack.findings import Finding
from simcore.attack.question import FAILED
from simcore.attack.results import Attack
from simcore.attack.verdict import plan_in_words, rough
from simcore.experiments.statistics import figure, share_text

INTERVALS = "A share has its 95% interval in brackets, and ± is half of a mean's."


def harm_text(finding: Finding, aim: str) -> str:
    """With its interval."""
    return share_text(finding.failed) if aim == FAILED else str(finding.gain)


def ranking_table(attack: Attack) -> tuple[list[str], list[list[str]]]:
    """The headings, and a row for each master, the least harmed first."""
    rows = [
        {
            "Master": f"{place}. {one.title}",
            "Failed under attack": share_text(one.failed),
            "Profit in a run": str(one.profit),
            "More than honest": str(one.gain),
            "Cost in peace": figure(one.peace_cost.mean),
            "Failed in peace": rough(one.peace_failed.mean),
            "Breaks at": _breaks_at(attack, one),
        }
        for place, one in enumerate(attack.ranking, 1)
    ]
    left_out = ["More than honest"] if attack.question.aim == FAILED else []
    left_out += [] if attack.chart else ["Breaks at"]
    headings = [heading for heading in rows[0] if heading not in left_out]
    return headings, [[row[heading] for heading in headings] for row in rows]


def plan_text(attack: Attack, finding: Finding) -> str:
    """How many members it takes, and what they do."""
    count = finding.plan["count"]
    members = f"{count:,} member{'' if count == 1 else 's'}"
    return f"{members}. {plan_in_words(attack.question, finding)}"


def sizes_table(attack: Attack) -> tuple[list[str], list[list[str]]]:
    """Each master's harm at the sizes that were searched for all, without the intervals."""
    sizes, aim = attack.question.sizes, attack.question.aim
    text = rough if aim == FAILED else figure
    rows = []
    for finding in attack.ranking:
        harms = {one.members: text(one.harm(aim).mean) for one in attack.by_size[finding.master]}
        rows.append([finding.title, *(harms.get(size, "…") for size in sizes)])
    return ["Master", *(f"{size:,}" for size in sizes)], rows


def _breaks_at(attack: Attack, finding: Finding) -> str:
    if size := attack.breaks_at(finding.master):
        return f"{size:,}"
    return f"not by {attack.by_size[finding.master][-1].members:,}"
