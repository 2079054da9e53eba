from datetime import datetime, timezone
from zoneinfo import ZoneInfo

import pytest

from grader.course.times import evident_order, parse_time

PRAGUE = ZoneInfo("Europe/Prague")


@pytest.mark.parametrize(
    "text",
    [
        "2026-11-03 21:05",
        "2026-11-03T20:05:00Z",
        "2026-11-03T20:05:00.000+00:00",
        "2026-11-03 15:05:00 -0500",
        "3.11.2026 21:05",
        "Tuesday, 3 November 2026, 9:05 PM",
        "Tuesday, November 3, 2026, 9:05\u202fpm",
        "3-Nov-26 21:05",
        "Dienstag, 3. November 2026, 21:05",
        "martes, 3 de noviembre de 2026, 21:05",
        "mardi 3 novembre 2026, 21:05",
        "terça-feira, 3 de novembro de 2026 às 21:05",
        "Úterý, 3. listopadu 2026, 21.05",
        "wtorek, 3 listopada 2026, 21:05",
        "вторник, 3 ноября 2026, 21:05",
        "יום שלישי, 3 נובמבר 2026, 9:05 PM",
        "الثلاثاء، 3 نوفمبر 2026، 9:05 م",
        "2026年 11月 3日(火曜日) 21:05",
        "2026년 11월 3일, 화요일, 오후 9:05",
    ],
)
def test_one_moment_in_many_spellings(text):
    assert parse_time(text, PRAGUE) == datetime(2026, 11, 3, 20, 5, tzinfo=timezone.utc)


def test_the_weekday_tells_croatian_from_polish():
    assert parse_time("subota, 3. listopada 2026, 21:05", PRAGUE).month == 10


def test_noon_midnight_and_the_end_of_a_day():
    assert parse_time("3 Nov 2026 12:10 AM", PRAGUE).hour == 0
    assert parse_time("3 Nov 2026 12:10 PM", PRAGUE).hour == 12
    assert f"{parse_time('2026-11-03', PRAGUE, deadline=True):%d %H:%M}" == "03 23:59"


def test_day_and_month_are_never_guessed():
    with pytest.raises(ValueError, match="day first or month first"):
        parse_time("3/11/2026 21:05", PRAGUE)
    assert parse_time("3/11/2026 21:05", PRAGUE, "month-first").month == 3
    assert parse_time("3/11/26 21:05", PRAGUE, evident_order(["3/11/26", "25/10/26"])).month == 11


@pytest.mark.parametrize(
    ("text", "zone", "message"),
    [
        ("2026-11-03 21:05", None, "needs a time zone"),
        ("2026-11-03 21:05 EST", PRAGUE, "EST names several zones"),
        ("2026-11-03", PRAGUE, "no time of day"),
        ("2026-02-30 10:00", PRAGUE, "not a date"),
        ("3 Smarch 2026 10:00", PRAGUE, "not a date"),
        ("3 November 10:00", PRAGUE, "not a date"),
    ],
)
def test_what_is_not_a_moment(text, zone, message):
    with pytest.raises(ValueError, match=message):
        parse_time(text, zone)
