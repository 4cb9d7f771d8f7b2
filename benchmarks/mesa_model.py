"""The paper's mechanism written plainly on Mesa, to show what an agent framework costs."""

from mesa import Agent, Model

RATE, TOLERANCE, FLOOR, EPSILON, STREAK = 0.1, 0.5, 0.01, 0.5, 10
REWARD, TASK_COST, ASPIRATION, CHOSEN = 1.0, 0.1, 0.1, 5


class Worker(Agent):  # type: ignore[misc]
    """A rational or malicious worker who always replies."""

    def __init__(self, model: "Pool", rational: bool) -> None:
        super().__init__(model)
        self.rational, self.rule = rational, model.rule
        self.p_cheat = 0.5 if rational else 1.0
        self.audited = self.correct = self.streak = 0
        self.cheated = False

    @property
    def truthfulness(self) -> float:
        if self.rule == "linear":
            return (self.correct + 1) / (self.audited + 1)
        if self.rule == "exponential":
            return EPSILON ** (self.audited - self.correct)
        return 0 if self.streak < STREAK else 1 - 1 / self.streak

    def answer(self) -> None:
        self.cheated = self.random.random() < self.p_cheat

    def be_audited(self) -> None:
        self.audited += 1
        self.correct += not self.cheated
        self.streak = 0 if self.cheated else self.streak + 1

    def learn(self, payoff: float) -> None:
        if self.rational:
            gain = payoff - ASPIRATION if self.cheated else TASK_COST + ASPIRATION - payoff
            self.p_cheat = min(1.0, max(0.0, self.p_cheat + RATE * gain))


class Pool(Model):  # type: ignore[misc]
    """A step is a round."""

    def __init__(self, rule: str, rational: int, malicious: int, seed: int) -> None:
        super().__init__(rng=seed)
        self.rule, self.p_audit = rule, 0.5
        self.audits = self.wrong = 0
        for number in range(rational + malicious):
            Worker(self, number < rational)

    def step(self) -> None:
        workers = list(self.agents)
        self.random.shuffle(workers)  # the sort is stable, so this breaks its ties
        team = sorted(workers, key=lambda worker: -worker.truthfulness)[:CHOSEN]
        for worker in team:
            worker.answer()
        lie_wins = self._audit(team) if self.random.random() < self.p_audit else self._vote(team)
        self.wrong += lie_wins
        for worker in team:
            worker.learn(REWARD if worker.cheated == lie_wins else 0.0)

    def _audit(self, team: list[Worker]) -> bool:
        self.audits += 1
        for worker in team:
            worker.be_audited()
        honest, lies = _weights(team)
        step = lies / (honest + lies) - TOLERANCE if honest + lies else 1
        self.p_audit = min(1.0, max(FLOOR, self.p_audit + RATE * step))
        return False

    def _vote(self, team: list[Worker]) -> bool:
        if len({worker.cheated for worker in team}) == 1:
            return team[0].cheated
        honest, lies = _weights(team)
        return bool(self.random.random() < 0.5) if honest == lies else lies > honest


def _weights(team: list[Worker]) -> tuple[float, float]:
    honest = sum(worker.truthfulness for worker in team if not worker.cheated)
    return honest, sum(worker.truthfulness for worker in team if worker.cheated)
