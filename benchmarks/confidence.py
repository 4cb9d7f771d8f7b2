"""Confidence's tables in docs/masters.md. They are counts, so every machine prints the same."""

import sys
from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import Any, NamedTuple

from simcore import Scenario, run_batch
from simcore.arena.contest import DEFAULT_WRONG_COST
from simcore.logs import EXAMPLE, read_log, replay_scenario
from simcore.masters import BUILT_IN, PAPER
from simcore.presets import preset_files

ROUNDS = 2000
FIRST_SEED = 10_001  # the rule was tuned on seeds 1 to 60
TUNED_ON = ("s2", "s3", "s4", "s6", "r1m8-p99", "r4m5-p9")

Keys = dict[str, Any]
OURS: Keys = {"mechanism": "confidence"}
RULES: dict[str, Keys] = {
    f"`paper`, {title}": {"reputation": title.lower()}
    for title in ("Linear", "Exponential", "BOINC")
}
OTHERS = RULES | {
    f"`{name}`": {"mechanism": name} for name in BUILT_IN if name not in (PAPER, "confidence")
}


class Means(NamedTuple):
    """For each task: the share that is wrong or unanswered, the cost, and the share audited."""

    bad: float
    cost: float
    audited: float

    def __str__(self) -> str:
        return f"{self.bad:.2%} at {self.cost:.2f}"

    def total(self) -> float:
        """The cost, with a price on bad results."""
        return self.cost + DEFAULT_WRONG_COST * self.bad


def play(pool: Scenario, master: Keys, runs: int) -> Means:
    """One master on one pool, from the first fresh seed."""
    settings = {f"master.{key}": value for key, value in master.items()}
    settings |= {"seed": FIRST_SEED, "rounds": ROUNDS}
    rows = run_batch(pool.with_settings(settings), runs).rows_of(0)
    counts = rows["wrong"] + rows["unanswered"], rows["cost"], rows["audits"]
    return Means(*(float(count.mean()) / ROUNDS for count in counts))


def show(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table."""
    print(f"| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()


def papers_presets(runs: int) -> None:
    """Against the paper's three rules, on all of its presets and on those kept out of tuning."""
    families = ("availability", "pool-size")
    names = [name for name, file in preset_files().items() if file.parent.name in families]
    fresh = [name for name in names if name not in TUNED_ON]
    rows = []
    for title, master in ({"`confidence`": OURS} | RULES).items():
        means = {name: play(Scenario.preset(name), master, runs) for name in names}
        row = [title]
        for chosen in (names, fresh):
            bad, cost, _ = map(fmean, zip(*(means[name] for name in chosen), strict=True))
            row += [f"{round(bad * len(chosen) * runs * ROUNDS):,} ({bad:.4%})", f"{cost:.2f}"]
        rows.append(row)
    all_of, rest = f"Bad results, all {len(names)}", f"Bad results, the {len(fresh)} not tuned on"
    show(["On the paper's presets", all_of, "Cost", rest, "Cost"], rows)


def risks(runs: int) -> None:
    """What `risk` buys on the `faulty` preset."""
    values = (0.3, 0.1, 0.05, 0.02, 0.01, 0.005, 0.001)
    means = [play(Scenario.preset("faulty"), OURS | {"risk": risk}, runs) for risk in values]
    rows = [
        ["Wrong", *(f"{one.bad:.2%}" for one in means)],
        ["Audited", *(f"{one.audited:.0%}" for one in means)],
        ["Cost", *(f"{one.cost:.2f}" for one in means)],
    ]
    show(["`risk`", *map(str, values)], rows)


def _group(kind: str, count: int, **traits: Any) -> Keys:
    return {"type": kind, "count": count, **traits}


def _pool(*groups: Keys, turning: int = 0) -> Scenario:
    turn = {"round": ROUNDS // 2, "workers": list(range(turning)), "set": {"type": "malicious"}}
    select = min(5, sum(group["count"] for group in groups))
    data = {"workers": groups, "events": [turn] * bool(turning), "master": {"select": select}}
    return Scenario.from_dict(data | {"rounds": ROUNDS})


def hard_pools() -> dict[str, Scenario]:
    """Pools that are meant to hurt it. Only the presets among them were used in tuning."""
    honest = _group("altruistic", 20)
    cheap_audits = {"master.audit_cost": 2}
    return {
        "`whitewasher`": Scenario.preset("whitewasher"),
        "`volunteer-grid`": Scenario.preset("volunteer-grid"),
        "20 rational, from `p_cheat = 1`": _pool(_group("rational", 20, p_cheat=1)),
        "20 honest at d = 0.4 in spells of 200, 20 malicious": _pool(
            honest | {"availability": 0.4, "spell": 200}, _group("malicious", 20)
        ),
        "1 honest, 1 malicious": _pool(_group("altruistic", 1), _group("malicious", 1)),
        "20 honest, of whom 1 turns": _pool(honest, turning=1),
        "20 honest, of whom 16 turn": _pool(honest, turning=16),
        "20 honest, who all turn": _pool(honest, turning=20),
        "1,000 honest, of whom 800 turn": _pool(_group("altruistic", 1000), turning=800),
        "`faulty`": Scenario.preset("faulty"),
        "`faulty`, with audits that cost 2": Scenario.preset("faulty").with_settings(cheap_audits),
        "20 who err 3% of the time": _pool(_group("faulty", 20, p_cheat=0.03)),
        "20 who err 10% of the time, of whom 12 turn": _pool(
            _group("faulty", 20, p_cheat=0.1), turning=12
        ),
        "50 who err 25% of the time, `colludes = false`": _pool(
            _group("faulty", 50, p_cheat=0.25, colludes=False)
        ),
        "20 honest": _pool(honest),
        "20 malicious": _pool(_group("malicious", 20)),
        "The example log, replayed": replay_scenario(read_log(EXAMPLE)),
    }


def wins_and_losses(runs: int) -> None:
    """Each hard pool, against whichever other master does best there."""
    rows = []
    for title, pool in hard_pools().items():
        ours = play(pool, OURS, runs)
        others = {name: play(pool, master, runs) for name, master in OTHERS.items()}
        best = min(others, key=lambda name: others[name].total())
        cells = [str(ours), str(others[best])]
        winner = others[best].total() < ours.total()
        cells[winner] = f"**{cells[winner]}**"
        rows.append([title, *cells, best])
    show(["Pool", "`confidence`", "The best other master", "Which is"], rows)


def main() -> None:
    """Print the tables."""
    runs = 2 if "--quick" in sys.argv else 200
    for table in (papers_presets, risks, wins_and_losses):
        table(runs)


if __name__ == "__main__":
    main()
