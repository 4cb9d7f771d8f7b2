"""The report of the study at a page's address."""

from collections import deque
from typing import Any

from app.links.experiments import read_experiment, read_paper_runs
from app.links.link import Link
from app.studies.standalone import new_report, report_title
from app.studies.study import Study, opened_experiment, study_at
from simcore.experiments.batch import Runner
from simcore.experiments.running import choose_runner
from simcore.reports.methods import own_code
from simcore.reports.paper import TITLE


def report_at(address: str, runner: Runner | None = None) -> dict[str, Any]:
    """Play the study at an address such as `/paper` to its end, within the page's limits.

    `show` in `assets/studies/report.js` takes the result. Give that a `site` to make its runs open.
    """
    link = Link.of(address)
    if link.page == "paper":
        address = f"/paper?runs={read_paper_runs(link)}"
    else:
        address = opened_experiment(link).address
    study = study_at(address)
    (state,) = deque(study.steps(runner or choose_runner()), maxlen=1)
    return report_of(address, study, state)


def report_of(address: str, study: Study[Any], state: Any) -> dict[str, Any]:
    """Of the study at that address, as far as it has got."""
    if Link(address).page == "paper":
        title, command, scenarios = TITLE, f"trustpool paper --runs {study.runs}", []
    else:
        experiment = read_experiment(address)
        scenarios = [] if experiment.pool else [experiment.scenario]
        title, command = report_title(experiment.view, experiment.pools), experiment.command
    return new_report(
        title,
        study.cards(state),
        method=study.method(state),
        command=command,
        csv=study.csv(state),
        scenarios=scenarios,
        base=study.base,
        is_whole=state.progress == 1,
        lacks_code=bool(own_code(study.scenarios)),
    )
