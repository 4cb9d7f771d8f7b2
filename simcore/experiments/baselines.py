"""What a master could do instead of the mechanism."""

from simcore.masters import PAPER
from simcore.scenario import Master, Scenario


def majority_voting(scenario: Scenario) -> Scenario:
    """The same n, chosen at random and never audited, so that every vote weighs the same."""
    return under_paper(scenario, selection="random", reputation="linear", p_audit=0, p_audit_min=0)


def always_auditing(scenario: Scenario) -> Scenario:
    """The paper's master, redoing every task."""
    return under_paper(scenario, p_audit=1, p_audit_min=1)


def paper_defaults(scenario: Scenario) -> Scenario:
    """The paper's master, at the scenario's own prices."""
    settings = dict(Master.from_dict({}))
    del settings["reward"], settings["audit_cost"]
    return with_master(
        scenario, **settings | {"select": min(settings["select"], scenario.pool_size)}
    )


def under_paper(scenario: Scenario, **settings: object) -> Scenario:
    """As `with_master`, with the paper's master in the place of any rival."""
    if PAPER not in (mechanism.name for mechanism in scenario.mechanisms):
        # A rival may want more replies than the pool has.
        settings.setdefault("select", min(scenario.master.select, scenario.pool_size))
    return with_master(scenario, mechanism=PAPER, **settings)


def with_master(scenario: Scenario, **settings: object) -> Scenario:
    """The scenario with these master's settings throughout: no event changes them again.

    The pool is not checked again, so `select` must fit it.
    """
    events = []
    for event in scenario.events:
        if event.workers is not None:
            events.append(event)
        elif kept := {key: value for key, value in event.set.items() if key not in settings}:
            events.append(event.model_copy(update={"set": kept}))
    master = Master.from_dict(dict(scenario.master) | settings)
    return scenario.model_copy(update={"master": master, "events": tuple(events)})


def first_rounds(scenario: Scenario, rounds: int) -> Scenario:
    """The scenario with that many rounds, and without the events that would come later."""
    events = tuple(event for event in scenario.events if event.round <= rounds)
    return scenario.model_copy(update={"rounds": rounds, "events": events})
