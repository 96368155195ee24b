"""A file as people really save it reads the same as a clean one."""

import numpy as np
import pytest

from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats.tables.numbers import to_numbers
from tests.optimizer.formats import examples
from tests.optimizer.formats.examples import read, same, text, workbook


@pytest.mark.parametrize("saving", examples.TABLE_SAVINGS)
def test_every_table_reads_the_same(saving):
    def value(rows, **options):
        return read(examples.TABLE_SAVINGS[saving](rows), **options).settled()

    layout = value(examples.LAYOUT)
    assert (list(layout.ids), layout.x.tolist(), layout.y.tolist()) == (examples.IDS, examples.X, examples.Y)
    [curves] = value(examples.TURBINE, diameter=80, hub_height=70).curves
    assert (curves.speed_ms.tolist(), curves.power_kw.tolist()) == (examples.SPEED, examples.POWER_KW)
    assert curves.ct.tolist() == examples.CT
    weibull = value(examples.WEIBULL)
    assert (weibull.direction_deg.tolist(), weibull.frequency.tolist()) == (examples.DIRECTION, examples.FREQUENCY)
    assert (weibull.scale_ms.tolist(), weibull.shape.tolist()) == (examples.SCALE, examples.SHAPE)
    assert value(examples.FLOW_CASES).probability.tolist() == [[0.25, 0.125], [0.625, 0]]
    series = value(examples.SERIES)
    assert (series.speed_ms.tolist(), series.direction_deg.tolist()) == ([5.5, 6.25, 7.125], [350, 10.5, 200])
    assert series.time[-1] == np.datetime64("2021-03-31T00:00")


@pytest.mark.parametrize("saving", examples.TAB_SAVINGS)
def test_wasp_text_files_read_the_same(saving):
    save = examples.TAB_SAVINGS[saving]
    reading = read(save(examples.TAB))
    assert reading.value.edges_ms.tolist() == [0, 0.5, 4.5, 12.5]
    np.testing.assert_allclose(reading.value.probability, [[0.04, 0.1602, 0.1998], [0, 0.15, 0.45]])
    assert reading.options.height == 60
    assert same(read(save(examples.LIB)).value, read(examples.LIB).value)


@pytest.mark.parametrize("saving", examples.TEXT_SAVINGS)
@pytest.mark.parametrize("clean", [examples.WTG, examples.POW], ids=["wtg", "pow"])
def test_turbine_files_read_the_same(saving, clean):
    assert same(read(examples.TEXT_SAVINGS[saving](clean)).value, read(clean).value)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,341", "66,6"], [1.341, 66.6]),
        (["1,341", "66.6"], [1341, 66.6]),
        (["1.341", "66,6"], [1341, 66.6]),
        (["1,341", "0,818"], [1.341, 0.818]),
        (["1.341", "2.000.000"], [1341, 2e6]),
        (["1.341", "2.000"], [1.341, 2]),
        (["−5", "12.5%", "30°", "1'200"], [-5, 0.125, 30, 1200]),
        (["1,2,3", "inf", "12 5"], [np.nan] * 3),
    ],
)
def test_a_column_proves_its_own_decimal_mark(cells, expected):
    np.testing.assert_array_equal(to_numbers(cells), expected)


def test_a_comma_that_could_be_either_is_asked_about():
    content = "id\tx\ty\nA\t1,250\t500\nB\t2,500\t900\n"
    with pytest.raises(AmbiguousInputError, match=r"1,250.*`decimal`"):
        read(content)
    assert read(content, decimal="point").value.x.tolist() == [1250, 2500]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,x,y\nA,100,200\nB,about 5,300\n", r"file: line 3: `x` is `about 5`, not a number"),
        ("id,x,y\nA,100,200\nB,500\n", r"line 3: `y` is empty"),
        ("id,x,y\nA,100,200\nB,500,5,300,25\n", r"line 3: the row has more cells"),
        ("direction,speed,probability\n#DIV/0!,8,0.5\n90,8,0.5\n", r"line 2: `direction` is `#DIV/0!`"),
        ("A\t199586\t\nB\t199570\t2242768\nC\t199558\t2242625\nD\t199500\t2242400\n", r"line 1: `y` is empty"),
        ("id,x,y\nA,1,200\nA,500,300\n", r"two turbines are named `A`"),
        ("id,x,y\n", r"no rows of data"),
        ("id,x\nA,100\nB,200\n", r"Its header is `id, x`"),
        (" \n", r"the file is empty"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(100), r"save it as .xlsx"),
        (workbook(Farm=[["id", "x", "y"], ["A", 1, "=1+1"]]), r"sheet Farm, row 2: `y` is empty"),
    ],
)
def test_a_fault_is_named_with_its_place(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_points_that_could_group_thousands_are_asked_about():
    content = "speed;power_kw\n8;696\n10;1.341\n14;2.000\n"
    with pytest.raises(AmbiguousInputError, match="`decimal`"):
        read(content)
    assert read(content, decimal="comma").facts["rated_kw"] == 2000


@pytest.mark.parametrize("delimiter", ";\t")
def test_speeds_with_three_decimals_after_a_comma_are_not_thousands(delimiter):
    rows = [examples.SERIES[0], ["2020-01-01 00:00", "10,909", 228], ["2020-01-01 01:00", "9,340", 221]]
    assert read(text(rows, delimiter)).value.speed_ms.tolist() == [10.909, 9.34]


def test_a_quote_that_is_never_closed_loses_no_rows():
    assert read('x,y,id\n100,200,"A\n500,600,B\n').value.ids == ("A", "B")


def test_a_code_page_is_assumed_aloud_and_can_be_given():
    content = "id,x,y\n风电场,100,200\nB,500,600\n".encode("gb18030")
    assert "`encoding`" in read(content).warnings[0]
    assert read(content, encoding="gb18030").value.ids[0] == "风电场"


def test_columns_can_be_named_or_numbered():
    content = text([["Tag", "Øst", "Koord 2"], *examples.LAYOUT[1:]])
    for columns in ({"x": "øst", "y": "Koord 2"}, {"x": 2, "y": 3}):
        assert read(content, kind="layout", columns=columns).value.y.tolist() == examples.Y


def test_two_columns_for_one_quantity_are_asked_about():
    with pytest.raises(AmbiguousInputError, match=r"columns\.power"):
        read("speed,Power (kW),Power (MW)\n4,50,0.05\n12,2000,2\n")


def test_a_file_of_another_kind_is_not_forced_into_a_table():
    with pytest.raises(InputError, match="looks like a wind file"):
        read(examples.TAB, kind="layout")


def test_of_several_sheets_the_turbines_are_taken_aloud():
    corners = [["x", "y"], *([500 * corner, 900] for corner in range(9))]
    content = workbook(Area=corners, Sheet2=[["WT coordinates"], *examples.LAYOUT])
    reading = read(content)
    assert (len(reading.value), reading.choices["sheet"]) == (3, ["Area", "Sheet2"])
    assert "`sheet`" in reading.warnings[0]
    assert len(read(content, sheet="area").value) == 9
