"""The one colour of each worker type, reputation type and outcome.

All show on both light and dark pages. Each comes with a second cue: a glyph, a dash or a row.
"""

from zlib import crc32

WORKER_COLOURS = {
    "altruistic": "#1f8fd6",
    "malicious": "#d55e00",
    "rational": "#d9a400",
    "faulty": "#7f8c3a",
    "sleeper": "#cc79a7",
    "whitewasher": "#8570dc",
    "recorded": "#3aa6a0",
}
WORKER_GLYPHS = dict(zip(WORKER_COLOURS, "●▲◆■◐▼○", strict=True))

RULE_COLOURS = {
    "linear": "#4c6ef5",
    "exponential": "#12a586",
    "boinc": "#d4499b",
    "beta": "#b8860b",
    "boinc-strict": "#9c6f55",
}
_OTHER_RULES = ("#7d8597", "#e8743b", "#5f9ea0")

OUTCOME_COLOURS = {
    "audited": "#7a86b6",
    "correct": "#2f9e5f",
    "wrong": "#e5383b",
    "unanswered": "#c98a1b",
}
OUTCOME_TITLES = {
    "audited": "Audited",
    "correct": "Correct by vote",
    "wrong": "Wrong",
    "unanswered": "Unanswered",
}

LANE_DASHES = ("solid", "dash", "dot", "dashdot")
NEUTRAL = "#868e96"


def rule_colour(name: str) -> str:
    """A reputation type's colour; a user's own rule keeps one of the spare ones."""
    return RULE_COLOURS.get(name) or _OTHER_RULES[crc32(name.encode()) % len(_OTHER_RULES)]


def translucent(colour: str, opacity: float) -> str:
    """A `#rrggbb` colour, see-through."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
