"""Scenarios beside each other: their figures, and the inputs in which they differ."""

from optimizer.studies.side_by_side.figures import STUDIES, Cell, Figure, figures_of, headline
from optimizer.studies.side_by_side.inputs import DifferingInput, differing_inputs, same

__all__ = ["STUDIES", "Cell", "DifferingInput", "Figure", "differing_inputs", "figures_of", "headline", "same"]
