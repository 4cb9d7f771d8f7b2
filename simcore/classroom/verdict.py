"""Whether cheating paid in one game, said no more firmly than its cases allow."""

from simcore.classroom.conduct import DECIMALS, Conduct, amount
from simcore.classroom.gains import Kind, after_being_caught, kinds_of, tasks_of
from simcore.masters.votes import counted
from simcore.wording import number

FEWEST_TASKS = 5  # of each sort
FEWEST_ROUNDS = 3  # since one audit decides all of a round's tasks together
FEWEST_PLAYERS = 2  # of each kind
_LEVEL = 0.02  # of the reward, for a task or a round; a smaller gap counts as none

# By whether cheating gained more (1) or less (−1) on a task, and then over the game.
_HEADLINES = {
    (1, 1): "Cheating paid.",
    (1, 0): "Cheating paid on a single task, but made little difference over the game.",
    (1, -1): "Cheating paid on a single task, but not over the game.",
    (1, None): "Cheating paid on the average task.",
    (0, 1): "A task paid about the same either way, but the cheats scored more over the game.",
    (0, 0): "Cheating made little difference.",
    (0, -1): "A task paid about the same either way, but the cheats scored less over the game.",
    (0, None): "A task paid about the same either way.",
    (-1, 1): "Cheating paid less on a single task, yet the cheats scored more over the game.",
    (-1, 0): "Cheating paid less on a single task, but made little difference over the game.",
    (-1, -1): "Cheating did not pay.",
    (-1, None): "Cheating did not pay on the average task.",
}


def mean(value: float) -> str:
    """An average gain or score."""
    return number(round(value, DECIMALS), 3)


class Verdict:
    """The `headline`, and the `reasons` that go under it. Bots count as players."""

    def __init__(self, conduct: Conduct) -> None:
        self._conduct = conduct
        self.working = tasks_of(conduct, conduct.worked)
        self.cheating = tasks_of(conduct, conduct.cheated)
        self.honest, self.cheats, self.idle = kinds_of(conduct)
        movers = self.honest.members + self.cheats.members
        self.had_equal_rounds = len(set(conduct.present[:, movers].sum(axis=0).tolist())) <= 1

    @property
    def headline(self) -> str:
        """The answer, in one sentence."""
        conduct = self._conduct
        if not self.working.number and not self.cheating.number:
            return "No task was answered, so there is no telling whether cheating pays."
        if not self.cheating.number:
            who = "Nobody who got a task" if conduct.cheated.any() else "Nobody"
            return f"{who} cheated, so there is no telling whether it pays."
        if not self.working.number:
            who = "Nobody who got a task" if conduct.worked.any() else "Nobody"
            return f"{who} worked, so there is nothing to set cheating against."
        if self._shortage:
            return "There are too few cases to tell whether cheating paid."
        on_a_task = self._sign(self.cheating.mean_gain - self.working.mean_gain)
        return _HEADLINES[on_a_task, self._over_the_game]

    @property
    def reasons(self) -> list[str]:
        """The evidence, as sentences."""
        found = [self._on_a_task(), self._in_all(), self._afterwards(), self._on_the_winner()]
        return [one for one in found if one]

    @property
    def caveat(self) -> str:
        """What the figures cover, and how far to trust them."""
        conduct = self._conduct
        compares = self.working.number and self.cheating.number
        students_were_honest = (
            conduct.worked[:, (bots := conduct.game.settings.bot_count) :].any()
            and not conduct.cheated[:, bots:].any()
        )
        notes = {
            f"A verdict needs {self._shortage}.": compares and self._shortage,
            "A gain is the pay, less the cost of any work.": True,
            "Bots count as players.": bots,
            "Only bots cheated.": students_were_honest and self.cheating.number,
            "Some played fewer rounds, so scores are compared for each round played.": (
                compares and not self.had_equal_rounds
            ),
            "This is one game, and other luck could have ended it differently.": compares,
        }
        return " ".join(note for note, applies in notes.items() if applies)

    @property
    def _shortage(self) -> str:
        if self._conduct.game.rounds < FEWEST_ROUNDS:
            return f"at least {FEWEST_ROUNDS} rounds"
        if min(self.working.number, self.cheating.number) < FEWEST_TASKS:
            return f"at least {FEWEST_TASKS} tasks of each sort"
        return ""

    @property
    def _over_the_game(self) -> int | None:
        if min(len(self.honest.members), len(self.cheats.members)) < FEWEST_PLAYERS:
            return None
        return self._sign(self.cheats.score_a_round - self.honest.score_a_round)

    def _sign(self, gap: float) -> int:
        level = _LEVEL * self._conduct.game.settings.reward
        return (gap > level) - (gap < -level)

    def _on_a_task(self) -> str:
        cheating, working = mean(self.cheating.mean_gain), mean(self.working.mean_gain)
        if self.cheating.number and self.working.number:
            return f"On the average task, cheating gained {cheating} and working gained {working}."
        if self.working.number:
            return f"On the average task, working gained {working}."
        settings = self._conduct.game.settings
        best = amount(settings.reward - settings.task_cost)
        told = f"On the average task, cheating gained {cheating}. Working can gain at most {best}."
        return told if self.cheating.number else ""

    def _in_all(self) -> str:
        if not self.honest.members or not self.cheats.members:
            return ""
        cheats, honest = self._scored(self.cheats), self._scored(self.honest)
        too_few = " They are too few to compare." * (self._over_the_game is None)
        return f"Over the game, {cheats}, and {honest}.{too_few}"

    def _scored(self, kind: Kind) -> str:
        size = len(kind.members)
        who = f"the {size:,} players" if size > 1 else "the one player"
        if not self.had_equal_rounds:
            return f"{who} who {kind.who} scored {mean(kind.score_a_round)} a round"
        return f"{who} who {kind.who} scored {mean(kind.score)}{' on average' * (size > 1)}"

    def _afterwards(self) -> str:
        after = after_being_caught(self._conduct)
        if not after.players:
            return "No cheat was ever caught." * (self.cheating.number > self.cheating.caught == 0)
        who = f"{counted(after.players, 'player')} {'were' if after.players > 1 else 'was'}"
        later = f"chosen for {_share(after.chosen, after.chances)} of later tasks"
        told = f"Once caught, {who} {later if after.chosen else 'never chosen again'}."
        if not after.others_chances:
            return told
        others = _share(after.others_chosen, after.others_chances)
        return f"{told} In those rounds, the rest were chosen {others} of the time."

    def _on_the_winner(self) -> str:
        """The leaders are shown beside the verdict, and must not seem to deny it."""
        losers = {1: self.honest, -1: self.cheats}.get(self._over_the_game or 0)
        if self._shortage or not losers or not set(self._conduct.winners) & set(losers.members):
            return ""
        return f"These are averages: a player who {losers.who} still took first place."


def _share(part: int, whole: int) -> str:
    return f"{number(100 * part / whole, 2)}%"
