"""Reads the downloads as a farm controller would."""

import csv
import io


def rule_holds(rule, direction, speed):
    start, end = float(rule["direction_from_deg"]), float(rule["direction_to_deg"])
    in_arc = start <= direction < end if start < end else direction >= start or direction < end
    return in_arc and float(rule["speed_from_ms"]) <= speed < float(rule["speed_to_ms"])


def assert_rules_match_matrix(rules_csv, matrix_csv):
    """Every stop of the matrix has exactly one rule, and nothing else has any. Returns the number of stops."""
    rules, matrix = (list(csv.DictReader(io.StringIO(data.decode("utf-8-sig")))) for data in (rules_csv, matrix_csv))
    assert len({row["direction_north"] for row in rules + matrix}) == 1
    stops = 0
    for row in matrix:
        direction, speed = float(row["direction_deg"]), float(row["speed_ms"])
        by_rules = sorted(rule["turbine"] for rule in rules if rule_holds(rule, direction, speed))
        assert by_rules == sorted(name for name in list(row)[4:] if row[name] == "0"), row
        stops += len(by_rules)
    return stops
