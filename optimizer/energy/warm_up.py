"""One call of each kernel of the wake engine."""

from optimizer.energy.farm_model import farm_model
from optimizer.energy.moves import MovingFarm
from optimizer.warm_up import tiny_case


def warm_up() -> None:
    case = tiny_case().with_wake(thrust_at="free", cutoff=0.01)
    model = farm_model(case)
    model.energy(case.layout, threads=2)
    model.pairs(case.layout, 270)
    model.speed_at(case.layout, 270, 8, [100], [0], 70)
    model.wake_tubes(case.layout, 270, 8)
    MovingFarm(model, case.layout)
