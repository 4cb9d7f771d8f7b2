"""Links: a run's whole description as a web address. Imports no web framework."""

from app.links.envelope import LinkError, seal, unseal
from app.links.scenarios import read_scenario, scenario_params
from app.links.view import View, link_to, read_view, scenario_from_link, view_from_link, write_view

__all__ = [
    "LinkError",
    "View",
    "link_to",
    "read_scenario",
    "read_view",
    "scenario_from_link",
    "scenario_params",
    "seal",
    "unseal",
    "view_from_link",
    "write_view",
]
