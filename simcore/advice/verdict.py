"""The advisor's answer in a sentence or two: what to do, and what that saves."""

from simcore.advice.advice import Advice, Trial, searched_settings
from simcore.attack import Attack
from simcore.attack.verdict import plan_in_words, rough, who_attacks
from simcore.experiments.statistics import figure, percent
from simcore.experiments.sweep import value_label
from simcore.wording import joined


def advice_verdict(advice: Advice) -> str:
    """Empty until the search has finished."""
    told = [_answer(advice), advice.warning, advice.caveat] if advice.trials else []
    return " ".join(filter(None, told))


def under_attack(attack: Attack, target: float) -> str:
    """What the worst plan that was found does to the advised settings."""
    question, [finding] = attack.question, attack.masters
    who, failed = who_attacks(question, finding), rough(finding.failed.mean)
    if finding.failed.low > target:
        return (
            f"Warning: these settings fall to a small cartel. In the worst attack that we found, "
            f"by {who}, {failed} of the tasks fail. {plan_in_words(question, finding)}"
        )
    meets = "within" if finding.failed.high <= target else "too close to tell from"
    return (
        f"Under the worst attack that we found, by {who}, {failed} of the tasks fail, which is "
        f"{meets} the target."
    )


def _answer(advice: Advice) -> str:
    choice, *baselines = advice.trials
    target = advice.question.max_wrong
    goal = f"{advice.question.say('wrong or unanswered tasks')} within {percent(target)}"
    passed = [one for one in baselines if one.meets(target) == "yes"]
    rival = min(passed, key=lambda one: one.cost.mean, default=None)
    if not advice.recommendation:
        miss = f"No master that we searched surely keeps {goal} without auditing every task."
        if searched := advice.question.lone_rival:
            miss = f"No setting of {searched} that we searched surely keeps {goal}."
        text = (
            f"{miss} The closest fails on {percent(choice.error.mean)} of them, "
            f"and costs {_cost(choice)} a run"
        )
        return f"{text}; {_instead(rival)}." if rival else f"{text}."
    found = f"master found {_conduct(choice)}"
    if not choice.scenario.master.kind.has_floor:
        found = _rivals_conduct(choice)
    text = f"To keep {goal}, the cheapest {found}. It costs {_cost(choice)} a run"
    if rival and rival.cost.high < choice.cost.low:  # the table beside it would show as much
        return f"{text}, but {_instead(rival)}."
    defaults = baselines[0]
    missed = ", which miss the target" if defaults.meets(target) == "no" else ""
    return f"{text}, against {_cost(defaults)} with the paper's defaults{missed}."


def _conduct(trial: Trial) -> str:
    master = trial.scenario.master
    if trial.audited == 1:
        return "audits every task, and so trusts no worker"
    workers = f"{master.select:,} worker{'s' * (master.select > 1)}"
    if not trial.audited:
        return f"asks {workers} at a time, and never audits"
    rule = value_label("master.reputation", master.reputation)
    return f"picks {workers} by {rule} reputation, and audits {percent(trial.audited)} of the tasks"


def _rivals_conduct(trial: Trial) -> str:
    (_, title), *settings = searched_settings(trial.scenario).items()
    values = joined([f"“{label}” at {value}" for label, value in settings])
    audits = f"audits {percent(trial.audited)} of the tasks" if trial.audited else "never audits"
    return f"setting of “{title}” found {values and f'has {values}, and '}{audits}"


def _instead(trial: Trial) -> str:
    return f"“{trial.name}” meets the target for {_cost(trial)}"


def _cost(trial: Trial) -> str:
    return figure(trial.cost.mean)
