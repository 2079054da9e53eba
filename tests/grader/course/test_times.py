import random
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import pytest
from babel.dates import format_datetime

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
        "Nov 3rd, 2026 at 9:05 p.m.",
        "9:05pm on Tue 3 Nov 2026",
        "2026-11-03 22:05 UTC+2",
        "2026-11-03 20:05:00.000000000 Z",
        "46329.8784722222",
        "terça-feira, 3 nov. 2026, 21:05",
        "mar, 3 nov 2026, 21:05",
        "3 Kasım 2026, Salı, 9:05 ÖS",
        "2026. november 3., kedd, 21:05",
        "2026年11月3日 星期二 21:05",
        "2026年 11月 03日(週二) 下午 09:05",
        "Thứ ba, 3 Tháng mười một 2026, 9:05 CH",
        "วันอังคาร, 3 พฤศจิกายน 2026, 9:05PM",
        "الثلاثاء، ٣ نوفمبر ٢٠٢٦، ٩:٠٥ م",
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
        ("3 November 10:00", PRAGUE, "it has no year"),
        ("Oct 9 5pm", PRAGUE, "it has no year"),
        ("Oct 9 17 10:00", PRAGUE, "it has no year"),
        ("2026-11-03 10:00 or so", PRAGUE, "is not understood"),
        ("2026-11-03 9:00 evening", PRAGUE, '"evening" is not understood'),
        ("2026-11-03 midnight", PRAGUE, "start or its end"),
        ("2026-11-03 21:05 AM", PRAGUE, "not a date"),
        ("2026-11-03 10:00 11:00", PRAGUE, "not a date"),
        ("2026-13-03 10:00", PRAGUE, "not a date"),
        ("Monday 3 November 2026 10:00", PRAGUE, "day of the week"),
        ("3 listopada 2026 10:00", PRAGUE, "another language"),
        ("3 November 2569 10:00", PRAGUE, "not a date"),
    ],
)
def test_what_is_not_a_moment(text, zone, message):
    with pytest.raises(ValueError, match=message):
        parse_time(text, zone)


def test_hours_without_minutes():
    assert parse_time("Oct 9 2026 5pm", PRAGUE) == datetime(2026, 10, 9, 17, tzinfo=PRAGUE)
    assert parse_time("2026-10-05 noon", PRAGUE) == datetime(2026, 10, 5, 12, tzinfo=PRAGUE)


# Moodle hands a language pack's pattern, such as "%A, %d %B %Y, %I:%M %p", to ICU for the names.
USUAL_PATTERNS = [
    "EEEE, d MMMM y, {}",
    "EEEE, d. MMMM y, {}",
    "EEEE d LLLL y, {}",
    "EEE, d MMM y, {}",
]
OWN_PATTERNS = {
    "en_US": ["EEEE, MMMM d, y, {}"],
    "es": ["EEEE, d 'de' MMMM 'de' y, {}"],
    "pt": ["EEEE, d 'de' MMMM 'de' y 'às' {}"],
    "hu": ["y. MMMM d., EEEE, {}"],
    "tr": ["d MMMM y, EEEE, {}"],
    "lt": ["y 'm'. MMMM d 'd'., EEEE, {}"],
    "ja": ["y年 MM月 d日(EEEE) {}"],
    "ko": ["y년 MMMM d일, EEEE, {}"],
    "zh_CN": ["y年MM月d日 EEEE {}"],
    "zh_TW": ["y年 MM月 d日(EEE) {}"],
}
LOCALES = """ar bg ca cs da de el en_AU en_US es es_MX et eu fa fi fr gl he hi hr hu id it ja ko
    lt lv ms nb nl pl pt pt_PT ro ru sk sl sr sv th tr uk vi zh_CN zh_TW"""


@pytest.mark.parametrize("locale", LOCALES.split())
def test_moodles_dates_in_every_month(locale):
    chance = random.Random(locale)
    for month in range(1, 13):
        for clock in ("HH:mm", "h:mm a"):
            day = datetime(2026, month, chance.randint(1, 28), tzinfo=timezone.utc)
            hour = chance.choice([0, 12, chance.randrange(24), chance.randrange(24)])
            moment = day + timedelta(hours=hour, minutes=chance.randrange(60))
            pattern = chance.choice(OWN_PATTERNS.get(locale, USUAL_PATTERNS)).format(clock)
            text = format_datetime(moment, pattern, locale=locale)
            assert parse_time(text, timezone.utc) == moment, text
