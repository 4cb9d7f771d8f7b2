"""Cuts a run at its events, where workers can change without having been chosen."""

from collections.abc import Iterator

from simcore.simulation import Simulation


def stretches(simulation: Simulation, stop: int) -> Iterator[int]:
    """Begin each stretch up to round `stop`, and yield its length for the caller to play."""
    ends = {event.round - 1 for event in simulation.scenario.events} | {stop}
    for end in sorted(end for end in ends if simulation.round < end <= stop):
        simulation.begin_round()
        yield end - simulation.round
