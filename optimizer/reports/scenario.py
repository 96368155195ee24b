"""The report on one scenario."""

from collections import Counter
from dataclasses import astuple
from datetime import UTC, datetime
from functools import partial

import numpy as np

from optimizer.crs import crs_name, to_lon_lat
from optimizer.reports import charts
from optimizer.reports.document import Block, Cell, Chapter, Column, Document, Headline, Number, Plot, Section, Table
from optimizer.reports.inputs import inputs_section, product_version
from optimizer.reports.site_map import draw_site
from optimizer.reports.subject import Subject
from optimizer.studies.compass import north_of
from optimizer.studies.shutdown.rules import rules_of
from optimizer.turbines.drawing import curve_tables
from optimizer.wind.rose import wind_rose

YEARLY = "MWh/yr"
_MOST_PRINTED_RULES = 25
_MOST_PRINTED_VIOLATIONS = 15


def scenario_report(subject: Subject, title: str | None = None) -> Document:
    return Document(title or subject.name, stamp("Energy yield report"), [Chapter(scenario_sections(subject))])


def stamp(kind: str) -> str:
    return f"{kind} · {datetime.now(UTC):%Y-%m-%d %H:%M} UTC · {product_version()}"


def scenario_sections(subject: Subject) -> list[Section]:
    parts = (_summary, _warnings, _map, _wind, _turbine_types, _losses, _uncertainty, _shutdown, _turbines)
    return [part(subject) for part in (*parts, inputs_section)]


def _summary(subject: Subject) -> Section:
    result, money = subject.evaluation, subject.evaluation.economics
    figures = [
        ("Turbines", Number(len(result.turbines), 0), ""),
        ("Capacity", Number(result.capacity_kw / 1000, 2), "MW"),
        (
            "Mean free wind speed at the hubs",
            Number(float(np.mean([t.mean_free_speed for t in result.turbines])), 2),
            "m/s",
        ),
        ("Gross yield", Number(result.gross_aep_mwh, 0), YEARLY),
        ("Wake loss", Number(result.wake_loss_percent, 2), "%"),
        ("Yield after wakes", Number(result.aep_mwh, 0), YEARLY),
        ("Mean power after wakes", Number(result.mean_power_kw, 0), "kW"),
        ("Net yield", Number(result.net_aep_mwh, 0), YEARLY),
        ("Capacity factor", Number(result.capacity_factor_percent, 2), "%"),
        ("Cost of energy", Number(money.lcoe_per_mwh, 2), f"{money.currency}/MWh"),
    ]
    if not isinstance(subject.uncertainty, str):
        figures.append(("P90, one year", Number(subject.uncertainty.exceedance.one_year.p90_mwh, 0), YEARLY))
    by_label = {figure[0]: figure for figure in figures}
    first = [by_label[name] for name in ("Net yield", "P90, one year", "Wake loss", "Capacity") if name in by_label]
    notes = ["The cost of energy rests on the prices and rates under Inputs and settings."]
    if not subject.case.settings.losses:
        notes.insert(0, "No losses other than wakes are set, so the net yield is the yield after wakes.")
    columns = [Column("Figure"), Column("Value", decimals=0), Column("Unit")]
    return Section("Summary", [Headline(first), Table("Summary", columns, figures, notes)])


def _warnings(subject: Subject) -> Section:
    topics: dict[str, str] = {}
    studies = (("Yield", subject.evaluation), ("Uncertainty", subject.uncertainty), ("Shutdown", subject.shutdown))
    for topic, study in studies:
        for text in () if isinstance(study, str) else study.warnings:
            topics.setdefault(text, topic)
    rows = [[topic, text] for text, topic in topics.items()]
    broken = [["Broken constraint", violation.message] for violation in subject.evaluation.violations]
    if not rows and not broken:
        return Section("Warnings", ["There are no warnings, and the layout meets all its constraints."])
    columns, more = [Column("About"), Column("Message")], broken[_MOST_PRINTED_VIOLATIONS:]
    notes = [f"{len(more):,} more broken constraints are listed in the report's workbook."] if more else []
    tables = [Table("Warnings", columns, rows + broken[:_MOST_PRINTED_VIOLATIONS], notes)]
    return Section("Warnings", tables + ([Table("More warnings", columns, more, printed=False)] if more else []))


def _map(subject: Subject) -> Section:
    caption = f"Coordinates: {crs_name(subject.case.crs)}. The arrow points to grid north."
    return Section("Map", [Plot(caption, 122, partial(draw_site, subject=subject))])


def _wind(subject: Subject) -> Section:
    case = subject.case
    rose = wind_rose(case.climate, case.wind, case.terrain.roughness_m, float(case.hub_heights_m(case.layout).mean()))
    height = f"at {case.wind.height:g} m" if case.wind.height else "at hub height"
    caption = (
        f"The wind {height}, with a mean speed of {rose.overall_mean_speed_ms:.2f} m/s. "
        f"Directions are where it comes from, clockwise from {north_of(case)} north."
    )
    waked, gross = charts.by_sector(subject.evaluation, np.array(rose.direction_deg))
    columns = [Column("Direction", "°", 1), Column("Frequency", "%", 2), Column("Mean speed", "m/s", 2)]
    columns += [Column("Gross yield", YEARLY, 0), Column("Yield after wakes", YEARLY, 0)]
    rows = np.column_stack([rose.direction_deg, 100 * np.array(rose.frequency), rose.mean_speed_ms, gross, waked])
    plot = Plot(caption, 80, partial(charts.draw_roses, rose=rose, evaluation=subject.evaluation))
    return Section("Wind", [plot, Table("Wind", columns, rows.tolist(), [caption], printed=False)])


def _turbine_types(subject: Subject) -> Section:
    counts = Counter(turbine.type for turbine in subject.evaluation.turbines)
    types = {name: subject.case.turbine_types[name] for name in counts}
    columns = [Column("Type"), Column("Turbines", "", 0), Column("Rated power", "kW", 0)]
    columns += [Column("Rotor diameter", "m", 1), Column("Hub height", "m", 1)]
    rows = [(name, counts[name], kind.rated_kw, kind.diameter_m, kind.hub_height_m) for name, kind in types.items()]
    points = [
        (name, table.density_kg_m3, *point)
        for name, kind in types.items()
        for table in curve_tables(kind)
        for point in zip(table.speed_ms, table.power_kw, table.ct, strict=True)
    ]
    curve = [Column("Type"), Column("Air density", "kg/m³", 3), Column("Speed", "m/s", 2), Column("Power", "kW", 1)]
    return Section(
        "Turbine types",
        [
            Table("Types", columns, rows),
            Plot(
                "The curves for the air density nearest to 1.225 kg/m³.", 58, partial(charts.draw_curves, types=types)
            ),
            Table("Curves", [*curve, Column("Ct", "", 3)], points, printed=False),
        ],
    )


def _losses(subject: Subject) -> Section:
    result = subject.evaluation
    left_mwh = result.gross_aep_mwh - np.cumsum([step.mwh for step in result.losses])
    rows: list[list[Cell]] = [["Gross yield", "", "", result.gross_aep_mwh]]
    rows += [[step.name, step.percent, step.mwh, left] for step, left in zip(result.losses, left_mwh, strict=True)]
    rows.append(["Net yield", "", "", result.net_aep_mwh])
    columns = [Column("Step"), Column("Loss", "%", 2), Column("Loss", YEARLY, 0), Column("Yield", YEARLY, 0)]
    plot = Plot(
        "Each loss takes its share of what the earlier ones leave.",
        min(6 + 6 * len(rows), 200),
        partial(charts.draw_losses, evaluation=result),
    )
    return Section("From gross to net", [plot, Table("Gross to net", columns, rows)])


def _uncertainty(subject: Subject) -> Section:
    study = subject.uncertainty
    if isinstance(study, str):
        return Section("Uncertainty", [study])
    basis = f"{study.samples:,} records drawn from the climate (seed {study.seed})"
    if study.method == "block_bootstrap":
        basis = f"a block bootstrap of {study.samples:,} records, worth {study.effective_samples:,.0f} independent ones"
    exceedance = study.exceedance
    periods = (exceedance.one_year, exceedance.lifetime)
    levels = [
        (f"{each.years} year{'s' * (each.years > 1)}", each.deviation_percent, each.p50_mwh, each.p75_mwh, each.p90_mwh)
        for each in periods
    ]
    sources = [(each.name, each.one_year_percent, each.lifetime_percent) for each in exceedance.contributions]
    return Section(
        "Uncertainty",
        [
            f"P90 is the net yield that is exceeded with a probability of 90%. The sampling error comes from {basis}: "
            f"their mean power is {study.mean_power_kw:,.0f} ± {study.margin_kw:,.0f} kW (95% interval). "
            f"A change of 1% in wind speed changes the yield by {exceedance.speed_sensitivity:.2f}%.",
            Table(
                "Uncertainty",
                [
                    Column("Mean over"),
                    Column("Deviation", "%", 2),
                    *(Column(p, YEARLY, 0) for p in ("P50", "P75", "P90")),
                ],
                levels,
            ),
            Plot("The dots mark P50, P75 and P90.", 52, partial(charts.draw_exceedance, exceedance=exceedance)),
            Table(
                "Uncertainty sources",
                [Column("Source"), *(Column(period, "% of net yield", 2) for period, *_ in levels)],
                sources,
                ["Each is one standard deviation. They add as the root of the sum of their squares."],
            ),
        ],
    )


def _shutdown(subject: Subject) -> Section:
    table = subject.shutdown
    if isinstance(table, str):
        return Section("Shutdown", [table])
    rules = [astuple(rule) for rule in rules_of(table)]
    figures = [
        ("Yield gained, before other losses", Number(table.gain_mwh, 1), YEARLY),
        ("Winds solved", Number(len(table.rows), 0), f"every {table.direction_step:g}°"),
        ("Winds in which stopping pays", Number(table.rows_with_stops, 0), ""),
        ("Winds whose pattern is proved best", Number(table.rows_proved, 0), ""),
        ("Rules for a farm controller", Number(len(rules), 0), ""),
    ]
    columns = [Column("Figure"), Column("Value", decimals=0), Column("Unit")]
    note = "The gain is not part of the yields elsewhere in this report."
    if len(rules) > _MOST_PRINTED_RULES:
        note += " The rules are in the report's workbook."
    blocks: list[Block] = [table.summary, Table("Shutdown", columns, figures, [note])]
    if rules:
        ranges = [
            Column(f"{what} {end}", unit, 1)
            for what, unit in (("Direction", "°"), ("Speed", "m/s"))
            for end in ("from", "to")
        ]
        north = f"Directions run clockwise from {table.north} north. A range includes its start, but not its end."
        blocks.append(
            Table("Shutdown rules", [Column("Stop"), *ranges], rules, [north], len(rules) <= _MOST_PRINTED_RULES)
        )
    return Section("Shutdown", blocks)


def _turbines(subject: Subject) -> Section:
    case, turbines = subject.case, subject.evaluation.turbines
    x, y = [each.x for each in turbines], [each.y for each in turbines]

    def of(field: str) -> list[Cell]:
        return [getattr(turbine, field) for turbine in turbines]

    place = {Column("x", "m", 1, False): of("x"), Column("y", "m", 1, False): of("y")}
    if case.crs:
        lon, lat = to_lon_lat(case.crs, x, y)
        place |= {Column("Longitude", "°", 6): lon.tolist(), Column("Latitude", "°", 6): lat.tolist()}
    place |= {Column("Type"): of("type"), Column("Hub height", "m", 1): of("hub_height")}
    yields = {
        Column("Free speed", "m/s", 2): of("mean_free_speed"),
        Column("Waked speed", "m/s", 2): of("mean_waked_speed"),
        Column("Gross", YEARLY, 0): of("gross_aep_mwh"),
        Column("Wake loss", "%", 2): of("wake_loss_percent"),
        Column("After wakes", YEARLY, 0): of("aep_mwh"),
        Column("Net", YEARLY, 0): of("net_aep_mwh"),
    }
    if case.terrain.elevation:
        place[Column("Ground", "m", 1)] = of("elevation_m")
        yields |= {Column("Slope", "°", 1): of("slope_deg"), Column("RIX", "%", 1): of("rix_percent")}
    crs = f"x and y are in {crs_name(case.crs)}" + ("; longitude and latitude are in WGS 84." if case.crs else ".")
    meaning = "Speeds are means at the hub, without wakes and with them."
    if case.terrain.elevation:
        meaning += " RIX is the share of the ground within 3.5 km that is steeper than 0.3."
    positions, energies = [
        Table(name, [Column("Turbine"), *columns], list(zip(of("id"), *columns.values(), strict=True)))
        for name, columns in (("Positions", place), ("Yields", yields))
    ]
    return Section("Turbines", [crs, positions, meaning, energies])
