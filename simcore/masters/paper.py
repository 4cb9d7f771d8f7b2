"""The paper's master. Its round is `simcore/engine/round.py`, to be read beside the paper."""

from simcore.masters.registry import MASTERS, Mechanism

MASTERS["paper"] = Mechanism(
    name="paper",
    title="The paper's master",
    description="It chooses workers by reputation, and audits by a coin that it tosses ever less "
    "often as the workers prove honest.",
    source="Christoforou, Fernández Anta, Georgiou and Mosteiro (2016), Algorithm 1.",
    play=None,
    has_floor=True,
    has_proofs=True,
    has_team=True,
    has_reputation=True,
)
