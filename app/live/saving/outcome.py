"""A title for a view, and a sentence or two on how its runs end."""

from app.hosting.limits import LIGHT_WORK, check_playable, work_of
from app.links import View
from app.player.playable import admitted
from simcore.explain.auditing import how_auditing_went
from simcore.figures.stints import stints
from simcore.scenario import Scenario
from simcore.scenario.labels import lane_labels, master_title
from simcore.scenario.model import is_papers, lacks_floor
from simcore.scenario.titles import title_of
from simcore.simulation import Simulation
from simcore.wording.vocabulary import words_for


def default_title(view: View) -> str:
    """What to call a view that nobody has named."""
    return title_of(*view.lanes) or ("A run" if len(view.lanes) == 1 else "Runs side by side")


def outcome_work(view: View) -> int:
    """The steps that `outcome_of` takes."""
    return sum(work_of(lane, 1) for lane in view.lanes)


def outcome_of(view: View) -> str:
    """Play every lane to its end, and say what happened. Refuses what a page would."""
    for lane in view.lanes:
        check_playable(lane)
    with admitted(view, is_heavy=outcome_work(view) > LIGHT_WORK):
        endings = [_ending(lane) for lane in view.lanes]
    length, note = _counted(view.rounds, "round"), words_for(*view.lanes).note
    if len(endings) == 1:
        return f"{length}{_under(view.lanes[0])}: {endings[0]}. {note}".rstrip()
    lanes = (f"{name}: {ending}." for name, ending in zip(_names(view), endings, strict=True))
    return " ".join([f"{length}.", *lanes, note]).rstrip()


def _ending(scenario: Scenario) -> str:
    simulation = Simulation(scenario)
    summary = simulation.advance()
    totals = [_counted(summary.wrong, words_for(scenario)("wrong result"))]
    if summary.unanswered:  # or a master that gets no replies would look faultless
        totals.append(_counted(summary.unanswered, "unanswered task"))
    if any(stint.kind.audits for stint in stints(scenario)):
        totals.append(_counted(summary.audits, "audit"))
    if lacks_floor(scenario):
        return f"{', '.join(totals)}, {summary.replies / scenario.rounds:,.2f} replies a task"
    return f"{', '.join(totals)}; {how_auditing_went(scenario, summary, simulation.p_audit)}"


def _names(view: View) -> list[str]:
    """Each lane's label, with its masters unless that names them. Twins have only their numbers."""
    names = []
    for number, (label, lane) in enumerate(
        zip(lane_labels(view.lanes), view.lanes, strict=True), 1
    ):
        name = f"Lane {number}" if label.startswith(f"{number}: ") else label
        is_said = master_title(lane.master) in name and len(lane.mechanisms) == 1
        names.append(name if is_said else name + _under(lane))
    return names


def _under(scenario: Scenario) -> str:
    """Names the masters, unless the paper's is the only one."""
    titles = dict.fromkeys(stint.kind.title for stint in stints(scenario))
    return f" ({', then '.join(titles)})" if not is_papers(scenario) else ""


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
