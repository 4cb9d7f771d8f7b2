import pytest

from app.links import read_view, view_from_link
from app.links.experiments import read_experiment, read_paper_runs
from app.storage import saved_runs
from simcore import InputError
from simcore.lessons import load_lessons

TRACKERS = """
utm_source utm_medium utm_campaign utm_term utm_content utm_id fbclid gclid gbraid wbraid dclid
msclkid yclid twclid ttclid igsh igshid mibextid mc_cid mc_eid _ga _gl _hsenc _hsmi mkt_tok ref
ref_src ref_url si s t sa sd sid sei ved usg usp pli trk source src from via share shared spm
feature feed shop lang locale site state code type count id event event.id authuser amp rdt
lead leads read load head lead_id trust risk disk spell shell sell tool poll pool
"""


def slips(name):
    for k in range(len(name)):
        yield name[:k] + name[k + 1 :]
        yield name[:k] + "q" + name[k:]
        yield name[:k] + "q" + name[k + 1 :]
        yield name[:k] + name[k : k + 2][::-1] + name[k + 2 :]


@pytest.mark.parametrize(
    ("read", "names"),
    [
        (read_view, "preset seed rounds round speed embed show lanes"),
        (read_view, "master.select workers.0.count events.0.round lane2.seed"),
        (read_experiment, "preset seed rounds view runs vary max_wrong max_penalty master.select"),
        (read_experiment, "wrong_cost"),
        (read_paper_runs, "runs"),
    ],
)
def test_every_single_slip_is_refused(read, names):
    ignored = []
    for key in {slip for name in names.split() for slip in slips(name)} - set(names.split()):
        try:
            read(f"/?{key}=1")
            ignored.append(key)
        except InputError:
            pass
    assert ignored == []


@pytest.mark.parametrize(
    ("address", "meant"),
    [
        ("/?sead=7", "seed"),
        ("/?mastre.p_audit=1", "master.p_audit"),
        ("/?master_select=3", "master.select"),
        ("/?p-audit=1", "master.p_audit"),
        ("/?availability=1", "workers.0.availability"),
        ("/?workers=99", "workers.0.count"),
        ("/?worker.1.count=9", "workers.1.count"),
        ("/compare?lane.2.seed=7", "lane2.seed"),
        ("/?mechanism=gold", "master.mechanism"),
        ("/?gold_rate=0.2", "master.gold_rate"),
        ("/?master_lead=2", "master.lead"),
        ("/?colludes=false", "workers.0.colludes"),
        ("/experiments?sead=7", "seed"),
        ("/experiments?reputation=boinc", "master.reputation"),
    ],
)
def test_the_key_that_was_meant_is_named(address, meant):
    with pytest.raises(InputError, match=f"Did you mean '{meant}'"):
        view_from_link(address)


def opening(client, address):
    return client.post("/api/opening", json={"address": address}).text


def test_trackers_pass_everywhere_and_slips_nowhere(client):
    tracked = "?" + "&".join(f"{key}=x" for key in TRACKERS.split())
    for read in (read_view, read_experiment, read_paper_runs):
        assert read(f"/{tracked}") == read("/")
    lesson = f"/learn/{load_lessons()[0][-1].slug}"
    saved = f"/r/{client.post('/api/saved', json={'address': '/?seed=7'}).json['id']}"
    for page in (lesson, saved):
        assert opening(client, page + tracked) == opening(client, page)
    assert opening(client, f"{lesson}?master.select=3") == opening(client, lesson)
    assert "Did you mean 'step'" in opening(client, f"{lesson}?setp=2")
    assert "Did you mean 'master.select'" in opening(client, f"{lesson}?master.selct=2")
    assert "Did you mean 'embed'" in opening(client, f"{saved}?embad=1")


def test_a_run_that_was_saved_with_a_slip_still_opens(client):
    def opened(address):
        run = saved_runs.SavedRun(address, "Title", "", "")
        return opening(client, f"/r/{saved_runs.save(run).id}")

    assert opened("/?preset=s3&sead=7&round=4") == opened("/?preset=s3&round=4")
