"""The `uncertainty` section of a case."""

from optimizer.schema import Strict


class UncertaintySettings(Strict):
    pass
