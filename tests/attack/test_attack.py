"""The search finds known answers, reports on fresh seeds, and says what it found."""

import csv
import io
import json

import pytest

import app.cli
from app.links import view_from_link
from simcore import InputError, Scenario, advise, behaviour, master, run_batch
from simcore.arena import built_in_pools, run_arena
from simcore.attack import Attack, run_attack
from simcore.attack.question import AttackQuestion
from simcore.attack.verdict import cartel_in_words
from simcore.experiments.batch import Batch
from simcore.experiments.statistics import Estimate, estimate, share_text
from simcore.lessons import load_lessons, score_cheat
from simcore.workers import HONEST, LIE, Key
from tests.engine.scenarios import group, pool

HONEST_POOL = Scenario.preset("honest")
SHORT = HONEST_POOL.with_settings({"rounds": 200})
SIX_OF_THIRTY = HONEST_POOL.with_settings({"workers.0.count": 24})
ALWAYS = {"earn": 0, "boldness": 1, "allies": 1, "lie_low": 0, "start": 1, "most_liars": 0}
# The percentage of tasks that failed under the worst of 1,000 random plans, in a trial in C++.
TRIAL = {
    "paper:linear": 68,
    "majority": 5.7,
    "boinc-adaptive": 10.6,
    "gold": 0.9,
    "confidence": 2.2,
}


@pytest.fixture(scope="module")
def attack():
    return run_attack(SHORT, 3, ["majority", "paper:linear", "iexec"], runs=16, chart=True)


@pytest.fixture
def printed(capsys):
    def call(line, status=0):
        with pytest.raises(SystemExit) as stopped:
            app.cli.main(["attack", *line.split()])
        assert (stopped.value.code or 0) == status
        return capsys.readouterr()

    return call


def failed(scenario, runs):
    rows = run_batch(scenario, runs).rows_of(0)
    return (rows["wrong"] + rows["unanswered"]) / scenario.rounds


def test_it_finds_the_trials_harm_and_the_known_answer():
    """`benchmarks.attack` does this for every master, at the usual effort."""
    found = {one.master: one for one in run_attack(SIX_OF_THIRTY, 6, TRIAL, runs=60).masters}
    for name, percentage in TRIAL.items():
        assert 100 * found[name].failed.mean >= 0.9 * percentage, name
    always = {"type": "cartel", "count": 6, "availability": 1, "rejoins": False, **ALWAYS}
    assert found["majority"].plan == always  # since that master keeps nothing
    assert found["paper:linear"].plan["count"] < 6  # since more would make it audit


def test_it_leads_with_the_answer_and_the_defence():
    attack = run_attack(masters=["iexec", "paper:linear"], runs=30)
    assert attack.verdict == (
        "Three workers in thirty can make Paper (Linear) wrong on 88% of tasks. They always lie, "
        "and come back under a new name when caught. That is the worst that we found."
    )
    cost = attack.defence.peace_cost.mean
    assert "is iExec" in attack.remarks[0] and f"costs {cost:.2f} a task" in attack.remarks[0]
    assert "safe" not in json.dumps(attack.to_dict())
    alike = {"count": 27, "name": "honest"}
    assert HONEST_POOL.workers[0] == built_in_pools()["sleepers"].workers[0].model_copy(
        update=alike
    )


def test_every_figure_is_a_batchs_on_seeds_that_the_search_never_saw(attack):
    for one in attack.masters:
        scenario = one.scenario.with_settings({"seed": SHORT.seed})
        assert scenario == scenario.with_settings({"workers": [SHORT.workers[0], one.plan]})
        assert one.failed.mean == pytest.approx(failed(scenario, one.failed.runs).mean())
        profit = run_batch(scenario, one.profit.runs).by_group().estimate(0, 1, "profit")
        assert one.profit == pytest.approx(profit)
        alone = SHORT.with_settings(attack.entrant(one.master).settings)
        assert one.peace_cost == pytest.approx(
            estimate(run_batch(alone, 16).rows_of(0)["cost"] / 200)
        )

    played = []

    def runner(batch):
        played.append(batch)
        yield from ((part, batch.play(part)) for part in batch.slices())

    list(Attack(AttackQuestion.read(SHORT, 3, "gold"), 16).play(runner))
    searched = [one for one in played if one.first_run >= 1_000_000]
    assert len(searched) > 3 and max(len(one.settings) for one in searched) > 8
    for batch in (one for one in played if one.first_run < 1_000_000):  # a winner, and baselines
        assert batch.first_run + batch.runs <= 6 * 16 and len(batch.settings) <= 3


def test_the_answer_depends_on_neither_threads_nor_slices_nor_other_masters(attack):
    def backwards(batch: Batch):
        yield from ((part, batch.play(part)) for part in reversed(list(batch.slices(20_000))))

    *_, other = Attack(AttackQuestion.read(SHORT, 3, "paper:linear"), 16).play(backwards)
    alone = run_attack(SHORT, 3, ["paper:linear"], runs=16, jobs=3)
    assert other.masters == alone.masters == [attack.masters[1]]


def test_the_chart_finds_the_size_at_which_each_breaks(attack):
    for name in ("majority", "paper:linear"):
        size, found = attack.breaks_at(name), {one.members: one for one in attack.by_size[name]}
        assert found[size].is_broken and not found[size - 1].is_broken
        assert f"breaks at {size}" in str([line.name for line in attack.plot("size").data])
    assert attack.breaks_at("majority") in (6, 7)  # 6 of 33 outvote 27 on 4.4% of the tasks
    dots = {dot.name: (dot.x[0], dot.y[0]) for dot in attack.plot().data[1:]}
    linear = attack.masters[1]
    assert dots[linear.title] == (linear.peace_cost.mean, linear.failed.mean)
    lines = list(csv.DictReader(io.StringIO(attack.to_csv())))
    assert len(lines) == sum(map(len, attack.by_size.values()))


@pytest.mark.parametrize("denied", ["new-names", "availability"])
def test_either_denial_blunts_the_attack_on_linear(attack, denied):
    [found] = run_attack(SHORT, 3, ["paper:linear"], deny=[denied], runs=16).masters
    assert found.failed.high < attack.masters[1].failed.low / 2
    assert found.plan["availability"] == ([0.8, 1] if denied == "availability" else 1)
    assert denied == "availability" or not found.plan["rejoins"]


def test_an_attacker_after_profit_lies_only_where_that_pays():
    dear = SHORT.with_settings({"master.penalty": 100})
    lax = SHORT.with_settings({"master.audit_rate": 0.01})
    paying, fined = (run_attack(one, 2, ["storj"], "profit", runs=60) for one in (lax, dear))
    assert "no more by cheating under Storj's audit score than by honest work" in fined.verdict
    for runs in (4, 10):  # A short search is easily fooled by a plan that is seldom fined.
        [found] = run_attack(dear, 2, ["storj"], "profit", runs=runs).masters
        assert found.gain.mean >= 0 and found.gain.runs == found.profit.runs
    assert fined.masters[0].plan["boldness"] == fined.masters[0].gain.mean == 0
    assert "can earn" in paying.verdict and paying.masters[0].gain.low > 0


def test_a_master_that_fails_anyway_is_neither_the_headline_nor_a_defence():
    lone = pool(group("altruistic", 1), select=1, rounds=50)
    attack = run_attack(lone, 1, ["iexec", "majority", "confidence"], runs=8)
    assert attack.masters[0].peace_failed.mean == 1 and not attack.masters[0].is_broken
    assert attack.worst.master == "majority" and "iExec" not in " ".join(attack.remarks)


def test_it_attacks_a_users_master_with_a_users_behaviour_and_leaves_out_a_broken_one():
    @master("naive")
    def naive(task, workers, settings):
        return task.ask(task.anyone())

    @master("broken")
    def broken(task, workers, settings):
        return 1 // task.asked()

    keys = [Key("aim_at", 0, high=40), Key("sulks", True), Key("unused", 5)]

    @behaviour("sniper", keys=keys, alone=True)
    def sniper(turn, me, group, settings):
        is_time = turn.round > abs(settings.aim_at - 27) and not settings.sulks
        return LIE if is_time else HONEST

    tiny = pool(group("altruistic", 1), select=1, rounds=20)
    attack = run_attack(tiny, 1, ["broken", "naive"], behaviour="sniper", runs=120)
    [found] = attack.masters
    assert found.plan["aim_at"] == 27 and not found.plan["sulks"]
    assert "with aim_at = 27, sulks = false and unused = 5" in attack.verdict
    assert "'broken' is left out" in attack.remarks[-1]
    assert "no range to search for 'unused'" in attack.question.notes[0]


def test_a_behaviour_with_no_range_is_named_until_it_is_given_one():
    @behaviour("gang", keys=[Key("pause", 5)], learn=lambda result, *_: result.rejoin())
    def gang(turn, me, group, settings):
        return LIE

    with pytest.raises(InputError, match=r"'gang' has no range to search. Give 'pause'"):
        AttackQuestion.read(behaviour="gang")
    question = AttackQuestion.read(behaviour="gang", ranges={"pause": "2..9"})
    assert question.plans(3).ranges["pause"] == (2, 9, 5)
    with pytest.raises(InputError, match="takes new names in its own code"):
        AttackQuestion.read(behaviour="gang", ranges={"pause": 3}, deny="new-names")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--members 0", "members: '0' is not allowed"),
        ("--members 4999990", "more than the limit of 5,000,000"),
        ("--master linnear", "is not a master"),
        ("--aim fame", "aim: 'fame' is not allowed"),
        ("--deny sleep", "deny: 'sleep' is not allowed"),
        ("--behaviour malicious", "no range to search"),
        ("--range boldness=0..2", "boldness: '2' is not allowed; give a number from 0 to 1"),
        ("--range earn=9..3", "the wrong way round"),
        ("--range ern=3", "Did you mean 'earn'"),
        ("--range earn=3 --range EARN=4", "give each key once"),
        ("--range rejoins=true --deny new-names", "which are denied"),
        ("--runs 1", "from 2 to"),
    ],
)
def test_bad_input_is_named(printed, line, message):
    assert message in printed(line, status=2).err


def test_the_command_prints_each_plan_and_a_link_beside_the_defence(printed, attack):
    line = "--rounds 200 --members 3 --master majority --master Paper:Linear,iexec --runs 16"
    data = json.loads(printed(f"{line} --format json").out)
    for fields, found in zip(data["masters"], attack.masters, strict=True):
        assert (fields["master"], fields["plan"]) == (found.master, found.plan)
        assert fields["failed"] == found.failed.to_dict()
        assert fields["profit"] == found.profit.to_dict()
        assert view_from_link(fields["link"]).lanes == (found.scenario, attack.beside(found))
    assert attack.beside(attack.worst).master.mechanism == data["defence"] == "iexec"
    link = "/experiments?view=attack&rounds=200&master=paper:linear&runs=16"
    assert " ".join(printed(link).out.split()).startswith(attack.verdict)


def test_a_plan_is_told_in_plain_words():
    plan = {"count": 4, "rejoins": False, **ALWAYS}
    assert cartel_in_words(plan | {"count": 1}) == "It always lies."
    keys = {"earn": 10, "boldness": 0.5, "allies": 2, "lie_low": 5, "start": 200, "most_liars": 1}
    assert cartel_in_words(plan | keys | {"rejoins": True}) == (
        "They first earn trust with 10 honest answers each, then lie from round 200 on 50% of the "
        "tasks when two of them have the task. When caught, they stay honest for 5 rounds and come "
        "back under a new name. No more than one of them lies at a time."
    )


def test_a_printed_share_lies_within_its_printed_interval():
    assert share_text(Estimate(0.1074, 0.1061, 0.1088, 0, 9)) == "10.7% (10.6 to 10.9%)"


def test_the_arena_says_when_a_small_cartel_breaks_its_winner():
    arena = run_arena(SHORT.with_settings({"master.select": 1, "master.audit_rate": 0}), runs=3)
    cheap, careful = arena.at(0), arena.at(10**6)
    broken = {one.master: one for one in arena.attack.masters if one.is_broken}
    assert cheap.ranking()[0].master in broken and careful.ranking()[0].master not in broken
    assert "But a small cartel breaks it: in the worst attack that we found" in cheap.verdict
    assert "Under the worst attack that we found" in careful.verdict
    warning = next(remark for remark in careful.remarks if "breaks" in remark)
    assert all(one.title in warning for one in broken.values())
    assert run_arena(SHORT, runs=3, attack=False).attack is None


def test_the_advisor_warns_only_if_its_advice_falls():
    tiny = HONEST_POOL.with_settings({"rounds": 100, "master.mechanism": "majority"})
    strict, lax = advise(tiny, 0.02), advise(tiny, 0.5)
    assert strict.attack.members == 3 and strict.attack.failed.low > 0.02
    assert "fall to a small cartel" in strict.warning and strict.warning in strict.sentence
    assert not lax.warning and lax.under_attack.endswith("within the target.")


def test_code_that_breaks_only_under_attack_costs_no_answer():
    @master("three-only")
    def three_only(task, workers, settings):
        return task.ask(task.anyone()) // (len(workers) == 3)

    @behaviour("touchy", learn=lambda result, *_: 1 // result.accepted)
    def touchy(turn, me, group, settings):
        return HONEST

    advice = advise(pool(group("altruistic", 3), mechanism="three-only", rounds=2), 0.1)
    assert advice.recommendation and "could not be finished" in advice.under_attack
    arena = run_arena(pool(group("touchy", 2), select=2, trust=1, rounds=5), runs=2)
    assert arena.complete and "could not be finished" in arena.verdict


def test_a_cheat_is_scored_against_the_searchs_best():
    cheat = next(lesson.cheat for lesson in load_lessons()[0] if lesson.cheat)
    plain, patient = score_cheat(cheat, {}), score_cheat(cheat, {"start": "1,500"})
    assert plain.peace < plain.failed < patient.failed <= patient.best == plain.best
    assert patient.won and not plain.won
    with pytest.raises(InputError, match=r"count: 7 .* from 1 to 6"):
        score_cheat(cheat, {"count": 7})
    with pytest.raises(InputError, match="'rejoins' may not be set here"):
        score_cheat(cheat, {"rejoins": True})
