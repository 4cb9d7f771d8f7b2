import threading
from concurrent.futures import ThreadPoolExecutor

from app.storage import batches
from app.storage.batches import Batches
from app.storage.turns import NoTurnError
from harness.processes import wait_until


def held_up():
    """Batches whose first is served only once the event is set, and the list of those served."""
    served, go = [], threading.Event()

    def serve(jobs):
        served.append(jobs)
        go.wait(30)

    return Batches(serve), served, go


def test_all_who_came_during_one_batch_share_the_next():
    line, served, go = held_up()
    with ThreadPoolExecutor(10) as pool:
        runs = [pool.submit(line.run, 0)]
        wait_until(lambda: served, "the first batch")
        runs += [pool.submit(line.run, job) for job in range(1, 10)]
        wait_until(lambda: len(line._line) == 10, "the others")
        assert not any(run.done() for run in runs)
        go.set()
    assert [run.exception() for run in runs] == [None] * 10
    assert list(map(sorted, served)) == [[0], list(range(1, 10))]
    assert not line.is_busy


def test_a_stalled_line_sends_its_tail_away_unserved(monkeypatch):
    monkeypatch.setattr(batches, "STALL_SECONDS", 0.05)
    monkeypatch.setattr(batches, "MOST_WHILE_STALLED", 3)
    line, served, go = held_up()
    with ThreadPoolExecutor(8) as pool:
        runs = [pool.submit(line.run, 0)]
        wait_until(lambda: served, "the first batch")
        runs += [pool.submit(line.run, job) for job in range(1, 8)]
        wait_until(lambda: sum(run.done() for run in runs) == 5, "five refusals")
        go.set()
    refused = {job for job, run in enumerate(runs) if isinstance(run.exception(), NoTurnError)}
    assert len(refused) == 5
    assert {job for batch in served for job in batch} == set(range(8)) - refused
