"""The real systems' masters, plainly and in exact fractions. Shares no code with the engine's."""

from collections import Counter
from fractions import Fraction
from math import log, prod

from tests.engine.literal import (
    AUDIT,
    COIN,
    ORDER,
    TIE,
    TINY,
    LiteralRun,
    exact,
)
from tests.engine.test_against_the_paper import assert_agrees

NEVER_AUDIT = ("majority", "lead", "boinc-adaptive", "iexec")
AUDIT_RATES = {"gold": "gold_rate", "storj": "audit_rate", "sprt": "audit_rate"}


class PlainRun(LiteralRun):
    """A master is a method `play_NAME`, which returns the accepted answer, or None.

    It asks through `at_random`, `best` and `ask`, and keeps what it likes in each worker's `notes`.
    The first number that the engine keeps is `standing_NAME(worker)`. `self.team` has those asked,
    and `self.replies` their answers by worker.
    """

    def __init__(self, scenario):
        super().__init__(scenario)
        self.start_afresh()

    def start_afresh(self):
        self.name, self.team, self.allowed = self.master.mechanism, [], list(self.pool)
        self.fixed, self.ever_banned, self.banned = (0, []), {}, []
        for w in self.pool:
            w.forget()
            w.notes = Counter()

    def method(self, prefix):
        return getattr(self, f"{prefix}_{self.name.replace('-', '_')}", None)

    def apply_events(self):
        super().apply_events()
        if self.master.mechanism != self.name:
            self.start_afresh()
            stated = exact(self.scenario.master_at(self.round).p_audit)
            self.master.p_audit = max(stated, self.master.p_audit_min)

    def turn_over(self):
        super().turn_over()
        for w in self.pool:
            if w.returns_after and self.ever_banned.get(w) == self.round - w.returns_after:
                self.admit(w)

    def admit(self, w):
        w.forget()
        w.notes = Counter()
        if self.ever_banned.pop(w, None):
            self.allowed.append(w)

    def can_ask(self):
        return len(self.team) < min(self.master.max_asked, len(self.allowed))

    def at_random(self):
        """Those not yet asked, in this round's order, for as long as another may be asked."""
        order = list(self.allowed)
        for place in range(len(order)):
            other = place + int(self.draw(ORDER, place) * (len(order) - place))
            order[place], order[other] = order[other], order[place]
        for w in order:
            if self.can_ask() and w not in self.team:
                yield w

    def best(self):
        standing = self.method("standing")
        left = [w for w in self.pool if w in self.allowed and w not in self.team]
        top = max(map(standing, left))
        tied = [w for w in left if standing(w) == top]
        return tied[int(self.draw(TIE, len(self.team)) * len(tied))]

    def ask(self, w):
        self.team.append(w)
        answer = self.reply_of(w, self.logged)
        if answer is not None:
            self.replies[w] = answer
        return answer

    def happens(self, chance):
        self.coins += 1
        return self.draw(AUDIT, self.coins - 1) < chance

    def heaviest(self, weight_of=lambda w: 1):
        weights = Counter()
        for w, answer in self.replies.items():
            weights[answer] += weight_of(w)
        most = max(weights.values(), default=0)
        level = [a for a in weights if most - weights[a] <= TINY * (most + weights[a])]
        return level[int(self.draw(COIN) * len(level))] if level else None

    def redo(self):
        self.audited = True
        return self.audits_answer()

    def play(self):
        if self.name == "paper":
            return super().play()
        self.open_task()
        if self.has_rosters:
            self.allowed = [w for w in self.roster if w not in self.ever_banned]
        self.team, self.replies, self.banned, self.coins, self.audited = [], {}, [], 0, False
        accepted = self.method("play")()
        for w in self.team:
            w.selected += 1
            w.replied += w in self.replies
        for w, answer in self.replies.items():
            if self.audited:
                w.audited += 1
                w.streak = w.streak + 1 if answer == accepted else 0
            elif self.name in NEVER_AUDIT and accepted is not None:
                together = list(self.replies.values()).count(answer) > 1
                w.votes_won = w.votes_won + together if answer == accepted else 0
        played = self.pay(self.replies, accepted, self.audited)
        played.at_floor = False
        played.p_audit = getattr(self.master, AUDIT_RATES.get(self.name, ""), 0)
        for w, values in zip(self.team, played.workers, strict=True):
            if w.selected == 0:  # It has taken a new name.
                w.notes = Counter()
            is_banned = w in self.banned and w.selected > 0
            if is_banned:
                self.ever_banned[w] = self.round
                self.allowed[self.allowed.index(w)] = self.allowed[-1]
                self.allowed.pop()
            standing = self.method("standing")
            values |= {"standing": standing(w) if standing else None, "banned": is_banned}
            del values["truthfulness"]
        return played

    def collect(self):
        for w in self.at_random():
            self.ask(w)
            if len(self.replies) == self.master.select:
                break

    def play_majority(self):
        self.collect()
        return self.heaviest()

    def play_lead(self):
        for w in self.at_random():
            self.ask(w)
            first, second, *_ = sorted([*Counter(self.replies.values()).values(), 0, 0])[::-1]
            if first - second >= self.master.lead:
                break
        return self.heaviest()

    def standing_boinc_adaptive(self, w):
        return w.notes["streak"]

    def play_boinc_adaptive(self):
        replicated = False
        for w in self.at_random():
            if not replicated:
                streak = w.notes["streak"]
                is_new = streak < self.master.streak_threshold
                replicated = is_new or self.happens(Fraction(1, streak))
            answer = self.ask(w)
            if answer is None:
                w.notes["streak"] = 0
            elif not replicated:
                return answer
            elif list(self.replies.values()).count(answer) == 2:
                for sender, sent in self.replies.items():
                    sender.notes["streak"] = sender.notes["streak"] + 1 if sent == answer else 0
                return answer
        return None

    def standing_iexec(self, w):
        return w.notes["score"]

    def play_iexec(self):
        def weight(answer):
            senders = (w for w, sent in self.replies.items() if sent == answer)
            return prod(max(w.notes["score"] // 3, 3) - 1 for w in senders)

        trust = self.master.trust
        for w in self.at_random():
            if (answer := self.ask(w)) is None:
                continue
            total = 1 + sum(map(weight, set(self.replies.values())))
            if weight(answer) * trust > total * (trust - 1):
                for sender, sent in self.replies.items():
                    if sent != answer:
                        sender.notes["score"] = 2 * sender.notes["score"] // 3
                    elif len(self.replies) > 1:
                        sender.notes["score"] += 1
                return answer
        return None

    def standing_gold(self, w):
        tests = w.notes.get("tests", [])
        return (sum(tests) + Fraction(1, 2)) / (len(tests) + 1)

    def play_gold(self):
        self.collect()
        if not self.happens(self.master.gold_rate):
            return self.heaviest(self.standing_gold)
        for w, answer in self.replies.items():
            tests = w.notes["tests"] = [*w.notes.get("tests", []), answer == self.redo()]
            if len(tests) >= 8 and Fraction(sum(tests[-10:]), len(tests[-10:])) < Fraction(3, 4):
                self.banned.append(w)
        return self.redo()

    def spot_check(self, is_banned):
        w = next((w for w in self.at_random() if self.ask(w) is not None), None)
        if w is None or not self.happens(self.master.audit_rate):
            return self.replies.get(w)
        w.notes["passes"] = [*w.notes.get("passes", []), self.replies[w] == self.redo()]
        self.banned += [w] if is_banned(w) else []
        return self.redo()

    def standing_storj(self, w):
        alpha, beta, fading = self.master.head_start, 0, self.master.fading
        for passed in w.notes.get("passes", []):
            alpha, beta = alpha * fading + passed, beta * fading + (not passed)
        return alpha / (alpha + beta) if "passes" in w.notes else 1

    def play_storj(self):
        return self.spot_check(lambda w: self.standing_storj(w) <= self.master.ban_below)

    def standing_sprt(self, w):
        cheat, honest = self.master.cheat_rate, self.master.honest_rate
        ratios = {True: (1 - cheat) / (1 - honest), False: cheat / honest}
        return log(prod(ratios[passed] for passed in w.notes.get("passes", [])))

    def play_sprt(self):
        return self.spot_check(lambda w: self.standing_sprt(w) >= self.master.evidence)


def assert_same_run(scenario, plain_run=PlainRun):
    """The engine agrees with the plain version in every round, for every worker asked."""
    assert_agrees(scenario, plain_run)
