"""The `lower_bound` objective."""

from dataclasses import replace
from functools import cached_property

from optimizer.case import Case
from optimizer.energy.farm_model import farm_model
from optimizer.layout import Layout
from optimizer.studies.uncertainty.cells import cells_of, power_in
from optimizer.studies.uncertainty.intervals import Estimate
from optimizer.studies.uncertainty.records import records_of
from optimizer.wind.climates import ProbabilityTable


class LowerBound:
    """The lower end of the 95% interval of mean power, on records that are the same for every layout.

    They are the records that the uncertainty study of this case uses. Threads may share one of these.
    """

    def __init__(self, case: Case) -> None:
        self._case = case
        self._cells = cells_of(case)
        self._records = records_of(case, self._cells)

    @cached_property
    def case(self) -> Case:
        """The case with the records as its climate, to guide a cheap search. A resource grid stays as given."""
        if farm_model(self._case).wind.local:
            return self._case
        table = ProbabilityTable(self._cells.direction_deg, self._cells.speed_ms, self._records.shares)
        return replace(self._case, climate=table)

    def estimate(self, layout: Layout, threads: int = 1) -> Estimate:
        return self._records.estimate(power_in(self._cells, self._case, layout, threads).farm_kw())

    def power_kw(self, layout: Layout, threads: int = 1) -> float:
        estimate = self.estimate(layout, threads)
        return estimate.mean - estimate.margin
