import datetime

import pytest

from shosa import InputError
from shosa.sitedata import PlateInput
from support.site_files import reader_of, workbook

read_plate = reader_of(PlateInput)
DATES = [datetime.date(2024, 2, 20), datetime.date(2024, 3, 5), datetime.date(2024, 3, 21)]


def plate(content, **keys):
    found, said = read_plate({"files": ["a.csv"], **keys}, {"a.csv": content})
    return found.data, said


@pytest.mark.parametrize(
    ("content", "keys"),
    [
        ("day,settlement (mm)\n0,0\n14,120\n30,205", {}),
        ("time (hours),settlement\n0,0\n336,12\n720,20.5", {"units": {"settlement": "cm"}}),
        ("Date,Settlement (m)\n21/03/2024,-0.205\n05/03/2024,-0.12\n20/02/2024,0", {}),
        ("Date,Time,Level (m)\n2024-02-20,09:00,3.5\n2024-03-05,10:00,3.38\n2024-03-21,09:00,3.295", {}),
        ("測定日,経過日数,沈下量(cm),累計沈下量(cm)\nR6.2.20,0,0,0\nR6.3.5,14,12,12\nR6.3.21,30,8.5,20.5", {}),
        ("days,P-1 (mm),P-2 (mm)\n0,0,0\n7,9,\n14,15,120\n30,20,205", {"plate": "P-2"}),
        ("plate,days,settlement_mm\nP-1,0,0\nP-2,0,0\n,14,120\n,30,205", {"plate": "p-2"}),
        ("day,settlement (mm)\n0,0\n7,-999\n14,120\n20,9999\n30,205", {}),
        ("n,d (mm)\n0,0\n14,120\n30,205", {"columns": {"time": 1, "settlement": "d"}}),
        (workbook(a=[["Date", "Settlement (mm)"], *zip(DATES, (0, 120, 205), strict=True)]), {}),
    ],
    ids=range(10),
)
def test_every_table_gives_the_same_record(content, keys):
    record, _ = plate(content, **keys)
    assert record.days == pytest.approx((0, 14, 30))
    assert record.settlements == pytest.approx((0, 0.12, 0.205))


def test_readings_may_be_typed():
    found, _ = read_plate([[114, "60 cm"], [100, 0.5]])
    assert (found.data.days, found.data.settlements, found.data.day_zero) == ((100, 114), (0.5, 0.6), None)
    with pytest.raises(InputError, match="is not a number"):
        read_plate([[100, 0.5], [114, "deep"]])


def test_dates_count_from_day_zero():
    content = "date,settlement (m)\n2024-02-20,0.5\n2024-03-05 12:00,0.6"
    assert plate(content, day_zero=datetime.date(2024, 2, 10))[0].days == (10, 24.5)
    record, said = plate(content)
    assert (record.days, record.day_zero) == ((0, 14.5), DATES[0])
    assert "counted from the first reading: 2024-02-20" in said


def test_nines_that_fit_are_a_reading_and_a_rise_is_reported():
    record, said = plate("day,settlement (mm)\n0,0\n10,980\n20,999\n30,1010\n40,20")
    assert record.settlements[2] == pytest.approx(0.999)
    assert "slip of the pen on day: 40." in said


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        ("day,settlement\n0,0\n14,12", {}, "could be in mm, cm or m"),
        ("day,settlement (m)\n0,0\n14,120", {}, "row 3: no plate settles 120 m"),
        ("day,settlement (m)\n0,0\n14,0.1\n14,0.2", {}, "row 4: its time is that of a.csv, row 3"),
        ("day,settlement (m)\n0,0\n,0.1\n14,0.2", {}, "row 3: the reading has no time"),
        ("day,settlement (m)\n0,0", {}, "two times or more"),
        ("plate,day,settlement (m)\nA,0,0\nB,7,0.1", {}, "several plates: A, B"),
        ("plate,day,settlement (m)\nA,0,0\nB,7,0.1", {"plate": "C"}, "no plate 'C'"),
        ("day,P-1 (m),P-2 (m)\n0,0,0\n7,0.1,0.2", {}, "no table in a.csv"),
        ("date,settlement (m)\n01/02/2024,0\n01/03/2024,0.1", {}, "Give date_order"),
    ],
)
def test_what_is_in_doubt_is_refused(content, keys, message):
    with pytest.raises(InputError, match=message):
        plate(content, **keys)
