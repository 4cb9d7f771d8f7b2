"""The paper's two algorithms, word for word and in exact fractions. Shares no code with the engine.

It sorts the whole pool every round, and spells the random draws out again, so it also pins them.
"""

import itertools
import math
from collections import Counter
from fractions import Fraction
from types import SimpleNamespace

TIE, REPLY, CHEAT, AUDIT, COIN, TASK = range(6)
LEAVE, AUDIT_ERROR, GROUP, COVER, ORDER, SPELL = range(26, 32)
DRAWN_TRAITS = ("availability", "p_cheat", "aspiration", "learning_rate", "task_cost")
TINY = Fraction(1, 10**12)
CORRECT_ANSWER = 0
LOGGED = ("recorded", "student")
OWN_LIES = 10**6  # above any label of a log
AUDITS_OWN = -7  # what an audit finds when it errs


def split_mix(key, index):
    bits = (key + (index + 1) * 0x9E3779B97F4A7C15) % 2**64
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
    return bits ^ bits >> 31


def draw(seed, round_number, purpose, worker):
    key = split_mix(split_mix(0, seed), round_number)
    return Fraction(split_mix(key, worker * 32 + purpose) >> 11, 2**53)


def exact(value):
    """0.6 is 3/5."""
    return Fraction(repr(value)) if isinstance(value, float) else value


class Worker:
    def __init__(self, number, group):
        self.id, self.group, self.awake, self.replies_awake = number, group, False, 0
        self.earned = 0
        self.forget()

    def forget(self):
        self.selected = self.replied = self.audited = self.correct = 0
        self.streak = self.unbroken_streak = self.votes_won = 0
        self.recent_correct = self.recent_caught = Fraction(0)

    def responsiveness(self):
        return Fraction(self.replied + 1, self.selected + 1)

    def truthfulness(self, master):
        if master.reputation == "linear":
            return Fraction(self.correct + 1, self.audited + 1)
        if master.reputation == "exponential":
            return master.epsilon ** (self.audited - self.correct)
        if master.reputation == "beta":
            return (self.recent_correct + 1) / (self.recent_correct + self.recent_caught + 2)
        streak = self.streak if master.reputation == "boinc" else self.unbroken_streak
        return Fraction(0) if streak < master.streak_threshold else 1 - Fraction(1, streak)

    def cheating_probability(self):
        if self.type == "sleeper":
            cycle = self.attack_length + self.rest_length
            resting = self.attack_length and self.replies_awake % cycle >= self.attack_length
            return int(self.awake and not resting)
        fixed = {"altruistic": 0, "malicious": 1, "whitewasher": 1, **dict.fromkeys(LOGGED)}
        fixed["cartel"] = None
        return fixed.get(self.type, self.p_cheat)

    def wake_if_trusted(self):
        if self.type == "sleeper" and max(self.streak, self.votes_won) >= self.wake_streak:
            self.awake = True

    def get_payoff(self, payoff, cheated, audited):
        """Algorithm 2, lines 8 to 13, and the extensions."""
        if self.type == "rational" and cheated:
            moved = self.p_cheat + self.learning_rate * (payoff - self.aspiration)
            self.p_cheat = max(0, min(1, moved))
        elif self.type == "rational":
            moved = self.p_cheat - self.learning_rate * (payoff - self.task_cost - self.aspiration)
            self.p_cheat = max(0, min(1, moved))
        elif self.type == "sleeper":
            self.replies_awake += self.awake
            self.wake_if_trusted()
        elif self.type == "whitewasher" and audited:
            self.forget()


class Cartel:
    """What the members of one group know together."""

    def __init__(self):
        self.honest_until, self.ready, self.liars = 0, Counter(), Counter()  # both by round

    def is_sent(self, w, now):
        self.ready[now] += w.earned >= w.earn

    def lies(self, w, now, number):
        is_ready = w.earned >= w.earn and self.ready[now] >= w.allies
        is_time = now >= w.start and now > self.honest_until
        has_room = not w.most_liars or self.liars[now] < w.most_liars
        lies = is_ready and is_time and has_room and number < w.boldness
        self.liars[now] += lies
        return lies

    def learn(self, w, now, lied, accepted):
        w.earned += accepted and not lied
        if lied and not accepted:
            w.earned = 0
            self.honest_until = now + w.lie_low if w.lie_low else self.honest_until
            if w.rejoins:
                w.forget()


class LiteralRun:
    def __init__(self, scenario):
        self.scenario, self.round, self.team, self.fixed = scenario, 0, [], (0, [])
        self.master = SimpleNamespace(**{key: exact(value) for key, value in scenario.master})
        self.pool, self.banned, self.accounts = [], [], [Counter() for _ in scenario.workers]
        self.cartels = [Cartel() for _ in scenario.workers]
        for place, group in enumerate(scenario.workers):
            for _ in range(group.count):
                self.pool.append(Worker(len(self.pool), place))
                self.change(self.pool[-1], dict(group))
        self.tasks = list(scenario.log.tasks) if scenario.log else []
        self.skips = bool(scenario.log) and scenario.log.missing == "skipped"
        named = {int(pair.split(":")[0]) for task in self.tasks for pair in task.split()[1:]}
        self.in_log = [w for w in self.pool if w.type in LOGGED or w.id in named] * self.skips
        self.has_rosters = self.skips or any(one.coverage < 1 for one in scenario.workers)

    def draw(self, purpose, worker=0):
        return draw(self.scenario.seed, self.round, purpose, worker)

    def change(self, worker, traits):
        for key, value in traits.items():
            if isinstance(value, tuple):
                low, high = map(exact, value)
                value = low + (high - low) * self.draw(6 + DRAWN_TRAITS.index(key), worker.id)
            setattr(worker, key, exact(value))
        worker.wake_if_trusted()

    def apply_events(self):
        for event in self.scenario.events:
            if event.round == self.round and event.workers:
                for number in event.workers:
                    self.change(self.pool[number], event.set)
            elif event.round == self.round:
                vars(self.master).update({key: exact(value) for key, value in event.set.items()})
        self.master.p_audit = max(self.master.p_audit, self.master.p_audit_min)

    def leavers(self):
        """Each leaves with the chance 1/lifetime. The draws are of the gaps between them."""
        for place, group in enumerate(self.scenario.workers):
            left = [w for w in self.pool if w.group == place and group.lifetime]
            while left and self.round > 1:
                unlucky, staying = 1 - self.draw(LEAVE, left[0].id), 1 - Fraction(1, group.lifetime)
                gap = next(
                    n
                    for n in range(len(left) + 1)
                    if n == len(left) or staying ** (n + 1) < unlucky
                )
                yield from left[gap : gap + 1]
                left = left[gap + 1 :]

    def turn_over(self):
        for w in self.leavers():
            self.admit(w)
            w.awake, w.replies_awake, w.earned = False, 0, 0
            self.change(w, dict(self.scenario.workers[w.group]))
            for event in self.scenario.timeline():
                if event.round <= self.round and w.id in (event.workers or ()):
                    self.change(w, event.set)

    def admit(self, w):
        w.forget()

    def audits_answer(self):
        return AUDITS_OWN if self.draw(AUDIT_ERROR) < self.master.audit_error else CORRECT_ANSWER

    def pick(self, candidates, count):
        """Floyd's uniform sample."""
        places = set()
        for k, last in enumerate(range(len(candidates) - count, len(candidates))):
            place = int(self.draw(TIE, k) * (last + 1))
            places.add(last if place in places else place)
        return [candidates[place] for place in places]

    def covered(self):
        """Deville's systematic sample: one worker from each unit of the coverages, end to end."""
        spans, end = {}, 0
        for w in self.pool:
            if w not in self.in_log:
                spans[w] = (end, end := end + Fraction(round(w.coverage * 2**32), 2**32))
        drawn = []
        for unit in range(math.ceil(end)):
            first = next(w for w in spans if spans[w][1] > unit)
            (low, high), number = spans[first], self.draw(COVER, unit)
            chance = 0 if first in drawn else (high - unit) / (1 - (unit - low))
            if number < chance:
                drawn.append(first)
            else:
                point = high + (number - chance) / (1 - chance) * (unit + 1 - high)
                drawn += [w for w in spans if spans[w][0] <= point < spans[w][1]]
        return drawn

    def open_task(self):
        self.logged, self.roster = self.logged_answers(), self.pool
        if self.has_rosters:
            had = [w for w in self.in_log if w.id in self.logged]
            self.roster = sorted(had + self.covered(), key=lambda w: w.id)

    def choose(self):
        master, (chosen_for, fixed) = self.master, self.fixed
        if master.selection == "fixed" and fixed and chosen_for == master.select:
            return [w for w in fixed if w in self.roster]
        self.fixed = master.select, self.choose_afresh(min(master.select, len(self.roster)))
        return self.fixed[1]

    def choose_afresh(self, count):
        if self.master.selection == "random" or count == 0:
            return self.pick(self.roster, count)
        reputation = {w: w.responsiveness() * w.truthfulness(self.master) for w in self.roster}
        cut = sorted(reputation.values(), reverse=True)[count - 1]
        sure = [w for w in self.roster if reputation[w] > cut]
        tied = [w for w in self.roster if reputation[w] == cut]
        return sure + self.pick(tied, count - len(sure))

    def logged_answers(self):
        """This round's task, as each worker's answer. Wrong labels are numbered from 1."""
        if not self.tasks:
            return {}
        here = (self.round - 1) % len(self.tasks)
        there = here + int(self.draw(TASK) * (len(self.tasks) - here))
        if self.scenario.log.order == "shuffled":
            self.tasks[here], self.tasks[there] = self.tasks[there], self.tasks[here]
        truth, *pairs = self.tasks[here].split()
        given = dict(pair.split(":") for pair in pairs)
        order = [truth, *sorted(set(given.values()) - {truth, "-"}, key=int)]
        return {int(w): None if label == "-" else order.index(label) for w, label in given.items()}

    def is_online(self, w):
        """One draw for a whole spell: that of its last round."""
        offset = int(draw(self.scenario.seed, 0, SPELL, w.id) * w.spell)
        last = next(n for n in itertools.count(self.round) if n % w.spell == offset)
        return draw(self.scenario.seed, last, REPLY, w.id) < w.availability

    def reply_of(self, w, logged):
        if w.type == "cartel":
            self.cartels[w.group].is_sent(w, self.round)
        if not self.is_online(w):
            return None
        if w.type == "cartel":
            cheats = self.cartels[w.group].lies(w, self.round, self.draw(GROUP, w.group))
        else:
            cheats = w.type not in LOGGED and self.draw(CHEAT, w.id) < w.cheating_probability()
        answer = logged.get(w.id) if w.type in LOGGED else int(cheats)
        return OWN_LIES + w.id if answer and not w.colludes else answer

    def collect_replies(self):
        best_first = sorted(
            self.team, key=lambda w: -w.responsiveness() * w.truthfulness(self.master)
        )
        replies = {w: self.reply_of(w, self.logged) for w in best_first}
        return {w: replies[w] for w in self.team if replies[w] is not None}

    def vote(self, replies):
        weight = {
            answer: sum(w.truthfulness(self.master) for w in replies if replies[w] == answer)
            for answer in sorted(set(replies.values()))
        }
        most = max(weight.values(), default=0)
        level = [a for a in weight if most - weight[a] <= TINY * (most + weight[a])]
        return level[int(self.draw(COIN) * len(level))] if level else None

    def audit(self, replies):
        master = self.master
        cheaters = [w for w in replies if replies[w] != self.audits_answer()]
        for w in replies:
            w.audited += 1
            w.recent_correct *= master.forgetting
            w.recent_caught *= master.forgetting
            if w in cheaters:
                w.streak = w.unbroken_streak = 0
                w.recent_caught += 1
            else:
                w.correct += 1
                w.streak += 1
                w.unbroken_streak += 1
                w.recent_correct += 1
        total = sum(w.truthfulness(master) for w in replies)
        if total == 0:
            master.p_audit = min(1, master.p_audit + master.learning_rate)
        else:
            share = sum(w.truthfulness(master) for w in cheaters) / total
            moved = master.p_audit + master.learning_rate * (share - master.tolerance)
            master.p_audit = min(1, max(master.p_audit_min, moved))

    def step(self):
        self.round += 1
        self.apply_events()
        self.turn_over()
        return self.play()

    def play(self):
        """Algorithm 1, lines 6 to 27."""
        master = self.master
        self.open_task()
        self.team = sorted(self.choose(), key=lambda w: w.id)
        replies = self.collect_replies()
        for w in self.team:
            w.selected += 1
            w.replied += w in replies
            w.unbroken_streak *= w in replies
        audited = self.draw(AUDIT) < master.p_audit
        if audited:
            self.audit(replies)
        return self.pay(replies, self.audits_answer() if audited else self.vote(replies), audited)

    def pay(self, replies, accepted, audited):
        """Line 28."""
        master = self.master
        payoffs = dict.fromkeys(self.team, 0)
        for w in self.team:
            self.accounts[w.group]["asked"] += 1
            if w in self.banned:
                lasted = {"audits_to_ban": w.audited, "tasks_to_ban": w.selected}
                self.accounts[w.group].update(lasted, bans=1, profit=-master.stake)
        for w, answer in replies.items():
            lied, caught = answer != CORRECT_ANSWER, audited and answer != accepted
            payoffs[w] = -master.penalty if caught else master.reward * (answer == accepted)
            self.accounts[w.group].update(
                replies=1,
                lies=lied,
                lies_accepted=lied and answer == accepted,
                audits=audited,
                failed_audits=caught,
                profit=payoffs[w] - w.task_cost * (not lied),
            )
            w.get_payoff(payoffs[w], lied, audited)
            if w.type == "cartel":
                self.cartels[w.group].learn(w, self.round, lied, answer == accepted)
        return SimpleNamespace(
            audited=audited,
            outcome={None: "unanswered", CORRECT_ANSWER: "correct"}.get(accepted, "wrong"),
            p_audit=master.p_audit,
            at_floor=master.p_audit <= master.p_audit_min + TINY,
            cost=sum(payoffs.values()) + audited * master.audit_cost,
            workers=[
                {
                    "id": w.id,
                    "replied": w in replies,
                    "cheated": bool(replies.get(w)),
                    "payoff": payoffs[w],
                    "responsiveness": w.responsiveness(),
                    "truthfulness": w.truthfulness(master),
                    "p_cheat": w.cheating_probability(),
                }
                for w in self.team
            ],
        )


def summarise(rounds):
    converged_at = next((n for n, played in enumerate(rounds, 1) if played.at_floor), None)
    before = rounds[:converged_at]
    after = rounds[len(before) :]

    def count(outcome, among):
        return sum(played.outcome == outcome for played in among)

    return {
        "converged": converged_at is not None,
        "rounds_to_converge": converged_at,
        "audits_to_converge": sum(played.audited for played in before),
        "wrong_before": count("wrong", before),
        "wrong_after": count("wrong", after),
        "unanswered_after": count("unanswered", after),
        "audits": sum(played.audited for played in rounds),
        "wrong": count("wrong", rounds),
        "unanswered": count("unanswered", rounds),
        "cost": float(sum(played.cost for played in rounds)),
        "replies": sum(w["replied"] for played in rounds for w in played.workers),
    }


def results_of(account):
    means = ("audits_to_ban", "tasks_to_ban")
    totals = [
        "asked",
        "replies",
        "lies",
        "lies_accepted",
        "audits",
        "failed_audits",
        "bans",
        "profit",
    ]
    return {name: float(account[name]) for name in totals} | {
        name: account[name] / account["bans"] if account["bans"] else None for name in means
    }
