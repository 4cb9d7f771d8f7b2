"""Workers who decide nothing, since a log has their answers. `engine/replay.py` looks those up."""

from simcore.workers.registry import WorkerType, add_type

LOGGED_TYPES = ("recorded", "student")

add_type(
    WorkerType(
        "gives the answers it really gave in an imported log",
        name="recorded",
        extension=True,
        colour="#3aa6a0",
        glyph="○",
        means_well=True,
        is_logged=True,
    )
)
add_type(
    WorkerType(
        "works or cheats as someone chose to in a class",
        name="student",
        extension=True,
        colour="#b0703c",
        glyph="★",
        is_logged=True,
    )
)
