"""Where programs find the tables that `Results.overview` takes. `simcore.measures` defines them."""

from simcore.measures import CHARTED, Measure, find_measure, values_of
from simcore.measures import COMPARED as MEASURES

__all__ = ["CHARTED", "MEASURES", "Measure", "find_measure", "values_of"]
