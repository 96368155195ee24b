"""The yield as labelled arrays, for scripts."""

from functools import lru_cache

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from optimizer.case import Case
from optimizer.energy.farm_model import farm_model
from optimizer.energy.losses import net_factor
from optimizer.errors import InputError
from optimizer.layout import Layout, unused_ids
from optimizer.threads import usable_cores
from optimizer.wind.bins import WindBins


def evaluate(
    case: Case, x: ArrayLike | None = None, y: ArrayLike | None = None, threads: int | None = None
) -> xr.Dataset:
    """The yearly yield of a case's turbines, by turbine and by direction.

    `x` and `y`, in metres, replace the positions of the case's own turbines. If they are of another length, the case
    must have one turbine type, and the turbines are numbered anew. Neighbours stay where they are and cast wakes, but
    are not in the result. `threads` defaults to every core and does not change the result.

    Over `turbine`: `x`, `y`, `aep_mwh` (after wakes), `gross_aep_mwh`, `net_aep_mwh` (after other losses), and
    `mean_free_speed` and `mean_waked_speed` in m/s. Over `direction` and `turbine`: `directional_aep_mwh`.
    """
    if threads is not None and threads < 1:
        raise InputError(f"must be at least 1, not {threads}", place="threads")
    model, layout = farm_model(case), _placed(case, x, y)
    energy = model.energy(layout, threads or usable_cores())
    own = energy.counted if layout.neighbour.any() else slice(None)
    by_turbine = {
        "aep_mwh": energy.aep_mwh,
        "gross_aep_mwh": energy.gross_aep_mwh,
        "net_aep_mwh": energy.aep_mwh * net_factor(case.settings.losses),
        "mean_free_speed": energy.mean_free_speed_ms,
        "mean_waked_speed": energy.mean_speed_ms,
        "x": layout.x.copy(),
        "y": layout.y.copy(),
    }
    values = {name: column[own] for name, column in by_turbine.items()}
    ids = layout.take(energy.counted).ids if layout.neighbour.any() else layout.ids
    # Filling a copy is several times quicker than building a Dataset, which would take a tenth of the call.
    blank = _blank_dataset(ids, model.bins, tuple(values))
    return blank.copy(data=values | {"directional_aep_mwh": energy.by_direction_mwh[:, own]})


@lru_cache(maxsize=8)
def _blank_dataset(ids: tuple[str, ...], bins: WindBins, names: tuple[str, ...]) -> xr.Dataset:
    blank = xr.Dataset(
        {name: ("turbine", np.zeros(len(ids))) for name in names},
        {"turbine": list(ids), "direction": bins.direction_deg},
    )
    return blank.assign(directional_aep_mwh=(("direction", "turbine"), np.zeros((len(bins.direction_deg), len(ids)))))


def _placed(case: Case, x: ArrayLike | None, y: ArrayLike | None) -> Layout:
    layout = case.layout
    if x is None and y is None:
        return layout
    own = ~layout.neighbour
    x, y = (
        old[own] if new is None else np.ravel(np.asarray(new, float)) for new, old in ((x, layout.x), (y, layout.y))
    )
    if len(x) != len(y):
        raise InputError(f"`x` has {len(x)} values and `y` has {len(y)}")
    if len(x) == len(layout):
        return layout.moved_to(x, y)
    if len(x) != own.sum():
        if len(case.turbine_types) > 1:
            raise InputError(f"the case has several turbine types, so `x` and `y` need {own.sum()} values each")
        neighbours = layout.take(layout.neighbour)
        return Layout.of(x, y, ids=unused_ids(len(x), neighbours.ids)).joined(neighbours)
    all_x, all_y = layout.x.copy(), layout.y.copy()
    all_x[own], all_y[own] = x, y
    return layout.moved_to(all_x, all_y)
