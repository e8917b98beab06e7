"""A rain gauge that was read after several days."""

from datetime import date, timedelta

import pytest

from support import run_check


@pytest.mark.parametrize(("before", "after", "worst"), [(50, 0, 420 + 0.7 * 50), (0, 200, 200 + 0.7 * 420)])
def test_a_total_counts_as_if_it_fell_on_its_worst_day(before, after, worst):
    cells = {date(1981 + year, 7, 1): f"{90 + 9 * year},1" for year in range(10)}
    storm = (f"{before},1", ",", ",", "420,3", f"{after},1")
    cells |= {date(1985, 9, 1 + day): cell for day, cell in enumerate(storm)}
    days = (date(1981, 1, 1) + timedelta(count) for count in range(3652))
    heading = "date,Rainfall amount (millimetres),Period over which rainfall was measured (days)"
    text = "\n".join([heading, *(f"{day},{cells.get(day, '0,1')}" for day in days)])
    result = run_check("slope.design_rainfall", files={"rain.csv": text.encode()}, rainfall={"files": ["rain.csv"]})
    (maxima,) = (table for table in result.tables if table.name == "annual_maxima")
    assert max(cell or 0 for row in maxima.rows for cell in row[1::2]) == pytest.approx(worst)
