"""The paper's three types. For speed their rules are in `simcore/engine/workers.py`."""

from simcore.workers.registry import WorkerType, add_type

add_type(WorkerType("never cheats", name="altruistic", colour="#1f8fd6", glyph="●"))
add_type(WorkerType("always cheats", name="malicious", colour="#d55e00", glyph="▲"))
add_type(
    WorkerType(
        "cheats with a probability that it learns from its pay",
        name="rational",
        colour="#d9a400",
        glyph="◆",
        varies=True,
        shares=("p_cheat", "aspiration", "learning_rate", "task_cost"),
    )
)
