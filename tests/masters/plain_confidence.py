"""The six steps in docs/masters.md, plainly. It shares no code with the master.

A worker's notes are only a list of what happened to it, from which everything is worked out anew.
"""

from collections import Counter
from itertools import islice, takewhile
from math import log

from tests.masters.plain import PlainRun


def checks(w):
    return w.notes.get("checks", [])


def streak(w):
    return len(list(takewhile("pass".__eq__, reversed(checks(w)))))


def is_trusted(w):
    needed = 10
    for check in checks(w):
        needed = min({"pass": needed, "slip": needed + 2, "betrayal": needed * 4}[check], 10_000)
    return streak(w) >= needed


def passed_and_failed(w):
    passed = failed = 0
    for check in checks(w):
        passed = 0 if check == "betrayal" else 0.99 * passed + (check == "pass")
        failed = 0.99 * failed + (check != "pass")
    return passed, failed


def odds(w):
    passed, failed = passed_and_failed(w)
    return 100 if is_trusted(w) else (passed + 1) / (failed + 3)


def weight(w):
    return max(0, log(odds(w)))


class PlainConfidence(PlainRun):
    def standing_confidence(self, w):
        return odds(w) / (1 + odds(w)) * 0.95 ** w.notes["silences"]

    def leads_enough(self):
        totals = Counter()
        for w, answer in self.replies.items():
            totals[answer] += weight(w)
        first, second, *_ = sorted([*totals.values(), 0, 0], reverse=True)
        risk = float(self.master.risk)
        return first - second > log((1 - risk) / risk)

    def is_sure(self):
        dissenters = [w for w, sent in self.replies.items() if sent != self.heaviest(weight)]
        return self.leads_enough() and not any(
            is_trusted(w) or (weight(w) > 0 and set(checks(w)) == {"pass"}) for w in dissenters
        )

    def ask_the_best(self, until):
        while not until() and self.can_ask() and weight(self.best()) > 0:
            self.ask(self.best())

    def second_opinion(self):
        for w in islice(self.at_random(), 8):
            passed, failed = passed_and_failed(w)
            if failed <= passed and self.ask(w) is not None:
                return self.replies[w]
        return None

    def play_confidence(self):
        self.ask_the_best(until=self.leads_enough)
        believed = self.heaviest(weight) if self.leads_enough() else None
        spot_audit = self.is_sure() and self.happens(0.01)
        wants_opinion = self.is_sure() and not spot_audit and self.happens(0.25)
        if wants_opinion and self.second_opinion() not in (None, believed):
            so_far = len(self.replies)
            self.ask_the_best(until=lambda: len(self.replies) > so_far and self.leads_enough())

        accepted = self.redo() if spot_audit or not self.is_sure() else self.heaviest(weight)
        if self.audited and not (spot_audit and accepted == believed):
            while len(self.replies) < 15 and self.can_ask():
                self.ask(self.best())

        for w in self.team:
            w.notes["silences"] = 0 if w in self.replies else w.notes["silences"] + 1
        for w, answer in self.replies.items():
            if answer != accepted:
                betrayed = is_trusted(w) or (answer == believed and weight(w) >= 2)
                w.notes["checks"] = [*checks(w), "betrayal" if betrayed else "slip"]
            elif self.audited or list(self.replies.values()).count(answer) > 1:
                w.notes["checks"] = [*checks(w), "pass"]
        return accepted
