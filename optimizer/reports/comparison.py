"""The report on two to four scenarios: side by side, then each in a chapter of its own."""

from collections.abc import Sequence
from functools import partial

from optimizer.crs import crs_name, same_crs
from optimizer.reports.charts import draw_comparison
from optimizer.reports.document import Block, Cell, Chapter, Column, Document, Number, Plot, Section, Table
from optimizer.reports.scenario import scenario_sections, stamp
from optimizer.reports.site_map import draw_overlay
from optimizer.reports.subject import Subject, lettered
from optimizer.studies.side_by_side import DifferingInput, Figure


def comparison_report(
    title: str, subjects: Sequence[Subject], figures: Sequence[Figure], differing: Sequence[DifferingInput]
) -> Document:
    """The first scenario is the baseline."""
    names = lettered(subjects)
    letters = [name[0] for name in names]
    inputs: Block = "The scenarios differ only in their turbines' positions."
    if differing:
        rows = [[each.name, *each.values] for each in differing]
        inputs = Table("Differing inputs", [Column("Input"), *map(Column, letters)], rows)
    plots = [Plot("Wake loss by direction, and yield by turbine.", 68, partial(draw_comparison, subjects=subjects))]
    crs = subjects[0].case.crs
    if all(same_crs(crs, subject.case.crs) for subject in subjects):
        caption = f"Arrows show the moves from A. Coordinates: {crs_name(crs)}; the map is drawn to grid north."
        plots.append(Plot(caption, 135, partial(draw_overlay, subjects=subjects)))
    sections = [
        Section("Summary", [f"{names[0]} (the baseline)", *names[1:], *_figures(figures, letters)]),
        Section("Inputs that differ", [inputs]),
        Section("Layouts", plots),
    ]
    chapters = [
        Chapter(scenario_sections(each), name, f"{name[0]} ") for each, name in zip(subjects, names, strict=True)
    ]
    return Document(title, stamp("Comparison of scenarios"), [Chapter(sections), *chapters])


def _figures(figures: Sequence[Figure], letters: Sequence[str]) -> list[Table]:
    columns = [Column("Figure"), Column("Unit"), *(Column(letter, decimals=0) for letter in letters)]
    columns += [Column(f"{letter} − A", decimals=0) for letter in letters[1:]]
    rows: list[list[Cell]] = [
        [
            figure.label + (" *" if any(cell.stale for cell in figure.cells) else ""),
            figure.unit,
            *(Number(cell.value, figure.decimals) for cell in figure.cells),
            *(Number(cell.difference, figure.decimals, signed=True) for cell in figure.cells[1:]),
        ]
        for figure in figures
    ]
    notes = []
    for place, letter in enumerate(letters):
        if stale := [figure.label for figure in figures if figure.cells[place].stale]:
            notes.append(f"* Stale: {letter} has changed since these were computed: {'; '.join(stale)}.")
    if any(cell.value is None for figure in figures for cell in figure.cells):
        notes.append("A figure is left out where its study has not been run.")
    return [Table("Comparison", columns, rows, notes)]
