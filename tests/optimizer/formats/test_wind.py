from datetime import datetime, timedelta

import numpy as np
import pytest

from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats import registry
from optimizer.monitor import CancelledError, Monitor
from tests.optimizer.formats import examples
from tests.optimizer.formats.examples import read, text, workbook

START = datetime(2020, 3, 4, 22)
TIMES = [START + timedelta(hours=hour) for hour in range(30)]


def series(stamp):
    return [["Timestamp", "WS 80 m [m/s]", "WD"], *([stamp(time), 5 + time.hour / 4, time.hour] for time in TIMES)]


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Direction", ["N", "E", "s", "W"]),
        ("Sector", [1, 2, 3, 4]),
        ("sector", ["315-45", "45-135", "135-225", "225-315"]),
        ("Wind direction (°)", [360, 90, 180, -90]),
    ],
)
def test_directions_in_other_notations(title, cells):
    rows = [[cell, *row[1:]] for cell, row in zip([title, *cells], examples.WEIBULL, strict=True)]
    climate = read(text([*rows, ["Total", 1, 9, 2]])).value
    assert (climate.direction_deg.tolist(), climate.scale_ms.tolist()) == (examples.DIRECTION, examples.SCALE)


def test_a_mean_speed_stands_in_for_the_scale():
    climate = read("direction,frequency,mean speed,k\n0,100,8,2\n").value
    assert climate.scale_ms[0] == pytest.approx(8 / (np.pi**0.5 / 2))


@pytest.mark.parametrize(("given", "used", "warned"), [(0.4975, 0.4975, 0), (50, 0.5, 0), (0.3, 0.5, 1)])
def test_probabilities_are_kept_if_they_sum_to_about_one(given, used, warned):
    reading = read(f"direction,speed,probability\n0,8,{given}\n90,8,{given}\n")
    assert (reading.value.probability[0, 0], len(reading.warnings)) == (used, warned)


def test_speeds_down_and_directions_across():
    climate = read("Speed (m/s);0;90;180°;270\n4;10;0;5;5\n8;20;10;20;30\n").value
    assert (climate.direction_deg.tolist(), climate.speed_ms.tolist()) == ([0, 90, 180, 270], [4, 8])
    assert climate.probability[3].tolist() == [0.05, 0.3]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (text([*examples.WEIBULL, [360, 0.1, 8, 2]]), "0° stands twice"),
        (text([*examples.WEIBULL, [45, -0.1, 8, 2]]), "line 6: `frequency` is -0.1"),
        (examples.TAB.replace(" 750", ""), "line 7: the row has 2 numbers"),
        (examples.LIB[:-4], "need 20 frequencies and Weibull parameters; the file has 18"),
    ],
)
def test_faulty_climates_are_refused(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_tab_applies_its_factor_and_offset():
    reading = read(examples.TAB.replace("2 1 0", "2 2 190"))
    assert (reading.value.direction_deg.tolist(), reading.value.edges_ms[-1]) == ([10, 190], 25)
    assert reading.value.probability.sum(axis=1) == pytest.approx([0.6, 0.4])
    assert reading.facts["mast"] == {"lon": 7.8321, "lat": 55.4912}


def test_a_tab_that_is_cut_short_is_pointed_out():
    assert "cut short" in read(examples.TAB[: examples.TAB.index("12.5")]).warnings[0]


@pytest.mark.parametrize(
    "pattern",
    [
        *("%Y-%m-%dT%H:%M:%SZ", "%Y/%m/%d %H:%M", "%d.%m.%Y %H:%M", "%m/%d/%Y %I:%M:%S %p", "%d-%b-%y %H:%M"),
        *("%Y%m%d%H%M", "%Y%m%d %H%M", "%b %d, %Y %H:%M", "%m/%d/%y %H:%M", "%Y-%m-%d %H:%M:%S.000+00:00"),
    ],
)
def test_written_times(pattern):
    assert read(text(series(lambda time: time.strftime(pattern)))).settled().time.tolist() == TIMES


def test_other_kinds_of_time():
    def times(content):
        return read(content).settled().time.tolist()

    assert times(workbook(Data=series(lambda time: time))) == TIMES
    assert times(text(series(lambda time: (time - datetime(1899, 12, 30)) / timedelta(days=1)))) == TIMES
    assert times(text(series(lambda time: f"{time + timedelta(hours=2)}+02:00"))) == TIMES
    apart = [[f"{time:%d/%m/%Y}", f"{time:%H:%M}", 5, 90] for time in TIMES]
    assert times(text([["Date", "Time", "Speed", "Dir"], *apart])) == TIMES
    parts = [[*time.timetuple()[:5], 5, 90] for time in TIMES]
    assert (
        times(text([["Year", "Month", "Day", "Hour", "Minute", "wind speed at 100m", "wind direction"], *parts]))
        == TIMES
    )


def test_a_date_order_that_nothing_shows_is_asked_for():
    content = "time,speed,direction\n03/04/2020 10:00,5,90\n03/04/2020 11:00,6,90\n"
    with pytest.raises(AmbiguousInputError, match="date_order"):
        read(content).settled()
    assert read(content, date_order="month_first").settled().time[0] == np.datetime64("2020-03-04T10:00")


def test_what_was_dropped_is_counted():
    faulty = [["2021-04-01 00:00", 9999, 90], ["2021-04-01 00:10", "NAN", 90], ["2021-04-01 00:20", 5, -999]]
    reading = read(text([*examples.SERIES, *faulty, ["2021-02-30 00:00", 5, 90], examples.SERIES[1]]))
    assert reading.facts["dropped"] == {"time": 1, "speed": 2, "direction": 1, "repeated": 1}
    assert "5 of 8 records were dropped" in reading.warnings[0]
    assert reading.facts["mean_speed"] == pytest.approx((5.5 + 6.25 + 7.125) / 3)
    assert reading.facts["binned_mean_speed"] == pytest.approx((6 + 6 + 7) / 3)


def test_the_highest_mean_speed_and_the_nearest_vane_are_proposed_in_any_column_order():
    header = ["Timestamp", "Spd80mNMax", "Spd80mNStd", "Spd100m", "Spd80mS", "Spd40mN", "Dir38mS", "Dir78mS"]
    rows = [header, *([str(time), 20, 1, -1000, 8, 6, 38, 78] for time in TIMES[:3])]
    for content in (text(rows), text([row[::-1] for row in rows])):
        options = read(content).options
        assert (options.columns["speed"], options.columns["direction"], options.height) == ("Spd80mS", "Dir78mS", 80)
    assert read(text(rows).lower()).value.direction_deg[0] == 78
    lower = read(text(rows), columns={"speed": "Spd40mN"})
    assert (lower.value.speed_ms[0], lower.value.direction_deg[0], lower.options.height) == (6, 38, 40)


def test_the_options_of_a_reading_give_that_reading_again():
    content = (
        'TOA5,site\n"TIMESTAMP","WS_Avg","WindDir"\n"TS","knots","Deg"\n"","Avg","WVc"\n"2020-01-01 00:10:00",10,90\n'
    )
    first = read(content)
    assert (first.format, first.value.speed_ms[0]) == ("Campbell time series", pytest.approx(5.1444, abs=1e-4))
    assert examples.same(registry.read(content.encode(), "file", first.options).value, first.value)


def test_windographer():
    head = (
        "Created 1/2/2020 by Windographer 4\n\nLatitude = N 55.5\nElevation = 12m\n\nTime stamps indicate the start\n\n"
    )
    table = "Date/Time\tSpeed 50 m A [m/s]\tSpeed 50 m A SD [m/s]\tDirection 48 m [°]\n"
    reading = read(head + table + "2020-01-01 00:00\t7.5\t1\t200\n2020-01-01 00:10\t9999\t9999\t210\n")
    assert (reading.format, reading.options.height, reading.value.speed_ms.tolist()) == (
        "Windographer time series",
        50,
        [7.5],
    )


def test_an_old_nrg_export_in_mph_and_feet():
    channel = "Channel #\t{}\rDescription\t{}\rHeight\t164 ft\rUnits\t{}\r\r"
    head = (
        "SDR\t5.03\rLongitude\t073° 10.0'\r"
        + channel.format(1, "#40 Anem", "mph")
        + channel.format(7, "#200P Vane", "deg")
    )
    table = "Date & Time Stamp\tCH1Avg\tCH1SD\tCH7Avg\r12/31/05 23:50\t10\t1\t22.5\r1/1/06 0:00\t20\t2\t45\r"
    reading = read(head + table)
    assert reading.settled().speed_ms.tolist() == pytest.approx([4.4704, 8.9408])
    assert (reading.options.height, reading.facts["last"]) == (pytest.approx(49.9872), "2006-01-01T00:00:00")
    assert "mast" not in reading.facts


def test_reanalysis_components_become_the_direction_that_the_wind_comes_from():
    reading = read("valid_time,u10,v10,u100,v100\n2020-01-01 00:00,1,1,8,0\n2020-01-01 01:00,1,1,0,-6\n")
    assert (reading.value.speed_ms.tolist(), reading.value.direction_deg.tolist()) == ([8, 6], [270, 0])
    assert reading.options.height == 100


def test_ten_years_of_records_are_read_with_progress_and_can_be_stopped():
    class Watcher(Monitor):
        fractions, stop = [], False

        def report(self, fraction, message="", preview=None):
            self.fractions.append(fraction)

        def stop_requested(self):
            return self.stop

    times = np.datetime_as_string(np.datetime64("2010-01-01T00:00") + 10 * np.arange(525_960))
    content = ("time,speed,direction\n" + ",7.5,180\n".join(times.tolist()) + ",7.5,180\n").encode()
    watcher = Watcher()
    facts = registry.read(content, "mast.csv", monitor=watcher).facts
    assert (facts["records"], facts["coverage_percent"]) == (525_960, 100)
    assert len(watcher.fractions) > 20
    assert watcher.fractions == sorted(watcher.fractions)
    watcher.stop = True
    with pytest.raises(CancelledError):
        registry.read(content, "mast.csv", monitor=watcher)
