"""The times at which a form received its responses."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta, timezone, tzinfo

from cribwright.errors import InputError
from cribwright.exchange.tabular.sources import quoted, rows_named
from cribwright.exchange.tabular.tables import ImportedTable, Row

HEADINGS = (
    *("last modified time", "completion time", "timestamp", "submitted", "submitted at", "submitted on"),
    *("submission time", "time submitted", "date submitted", "start time", "date", "time"),
)

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MORNING, _AFTERNOON = r"a\.? ?m\.?|上午|午前|오전|vorm\.", r"p\.? ?m\.?|下午|午後|오후|nachm\."
_CLOCK = re.compile(
    rf"(?:T|,? )(?:(?P<before>{_MORNING}|{_AFTERNOON}) ?)?(?P<hours>\d\d?):(?P<minutes>\d\d)"
    rf"(?::(?P<seconds>\d\d)(?:\.\d+)?)? ?(?P<after>{_MORNING}|{_AFTERNOON})? ?(?:(?:Uhr|hrs|h)\b ?)?"
    r"(?P<zone>[a-z]{1,5})? ?(?:(?P<sign>[-+−])(?P<zone_hours>[01]?\d):?(?P<zone_minutes>[0-5]\d)?)?$",
    re.IGNORECASE,
)
# Hours ahead of UTC. Some of these names mean other zones too, so the exam's own zone is asked first.
_ZONES = {
    **{"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2},
    **{"EET": 2, "EEST": 3, "SAST": 2, "MSK": 3, "HKT": 8, "SGT": 8, "JST": 9, "KST": 9, "AWST": 8},
    **{"ACST": 9.5, "ACDT": 10.5, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13, "HST": -10},
    **{"AKST": -9, "AKDT": -8, "PST": -8, "PDT": -7, "MST": -7, "MDT": -6, "CST": -6, "CDT": -5},
    **{"EST": -5, "EDT": -4},
}
_SERIAL = re.compile(r"[3-6]\d{4}(?:[.,]\d+)?")  # a spreadsheet's count of days, from 1982 to 2091
_SERIAL_ORIGIN = datetime(1899, 12, 30)
_NEAR = timedelta(days=7)  # to the exam's close; swapping day and month moves a date by nearly four weeks


class Clock:
    """When each row was submitted, as far as the sheet says."""

    def __init__(self, table: ImportedTable, zone: tzinfo, closes: datetime | None = None) -> None:
        self._table = table
        columns = [column for name in HEADINGS if (column := table.column(name)) is not None]
        self._texts = {
            row.number: text
            for row in (table.rows if columns else ())
            if (text := next((row.cells[column] for column in columns if row.cells[column]), ""))
        }
        self._readings = _readings(self._texts.values(), zone)
        if closes and len(self._readings) > 1:
            near = [x for x in self._readings if any(abs(at - closes) < _NEAR for at in x.values())]
            self._readings = near or self._readings
        self.notices = []
        if unread := [number for number, text in self._texts.items() if text not in self._readings[0]]:
            self.notices.append(
                f"{table.name}, {rows_named(unread)}: the time ({quoted(self._texts[unread[0]])}) cannot be "
                "read, so the order of the rows stands for it. Write times like 2026-03-14 10:30."
            )
        if len(self._readings) > 1:
            self.notices.append(
                f"{table.name}: the dates could have the day or the month first, so they only put repeated "
                "submissions in order. Write them like 2026-03-14 10:30 to have them recorded."
            )

    def submitted(self, row: Row) -> datetime | None:
        return self._readings[0].get(self._texts.get(row.number, "")) if len(self._readings) == 1 else None

    def in_order(self, rows: list[Row]) -> list[int]:
        """The rows' indexes by time, or as they stand if any lacks one."""
        orders = [list(range(len(rows)))]
        texts = [self._texts.get(row.number, "") for row in rows]
        if all(text in reading for reading in self._readings for text in texts):
            times = ([reading[text] for text in texts] for reading in self._readings)
            orders = [sorted(orders[0], key=moments.__getitem__) for moments in times]
        if orders[0] != orders[-1]:
            raise InputError(
                f"{self._table.name}, {rows_named(row.number for row in rows)}: which came first depends on "
                f"whether {quoted(texts[0])} has the day or the month first. Write dates like 2026-03-14."
            )
        return orders[0]


def _readings(texts: Iterable[str], zone: tzinfo) -> list[dict[str, datetime]]:
    """Each way to read a whole column of times: two if none of them tells the day from the month.

    All are put into UTC. What is no time, or names an unknown zone, is left out.
    """
    distinct = set(texts)
    day_first, month_first = (
        {text: moment for text in distinct if (moment := _moment(text, order, zone))}
        for order in (True, False)
    )
    if day_first == month_first or day_first.keys() > month_first.keys():
        return [day_first]
    return [month_first] if month_first.keys() > day_first.keys() else [day_first, month_first]


def _moment(text: str, day_first: bool, zone: tzinfo) -> datetime | None:
    if _SERIAL.fullmatch(text):
        local = _SERIAL_ORIGIN + timedelta(seconds=round(float(text.replace(",", ".")) * 86400))
        return local.replace(tzinfo=zone).astimezone(UTC)
    if len(text) > 60:
        return None
    text = " ".join(text.split())
    clock = _CLOCK.search(text)
    day = _day(text[: clock.start()] if clock else text, day_first)
    if day is None or clock is None:
        return day and day.replace(tzinfo=zone).astimezone(UTC)
    hours = int(clock["hours"])
    if half := clock["before"] or clock["after"]:
        hours = hours % 12 + (12 if re.fullmatch(_AFTERNOON, half.lower()) else 0)
    local = day + timedelta(hours=hours, minutes=int(clock["minutes"]), seconds=int(clock["seconds"] or 0))
    placed = _placed(local, clock, zone)
    return placed and placed.astimezone(UTC)


def _placed(local: datetime, clock: re.Match[str], zone: tzinfo) -> datetime | None:
    if clock["sign"]:
        offset = timedelta(hours=int(clock["zone_hours"]), minutes=int(clock["zone_minutes"] or 0))
        return local.replace(tzinfo=timezone(offset if clock["sign"] == "+" else -offset))
    name = (clock["zone"] or "").upper()
    for fold in (0, 1):  # when the clocks go back, an hour comes twice and only its name tells which
        if name in ("", (placed := local.replace(tzinfo=zone, fold=fold)).tzname()):
            return placed
    return local.replace(tzinfo=timezone(timedelta(hours=_ZONES[name]))) if name in _ZONES else None


def _day(text: str, day_first: bool) -> datetime | None:
    numbers = [int(digits) for digits in re.findall(r"\d+", text)]
    named = [
        _MONTHS.index(word[:3]) + 1 for word in re.findall("[a-z]+", text.lower()) if word[:3] in _MONTHS
    ]
    if len(named) == 1 and len(numbers) == 2:
        day, month, year = numbers[0], named[0], numbers[1]
    elif named or len(numbers) != 3:
        return None
    elif numbers[0] > 31:
        year, month, day = numbers
    elif day_first or "." in text:
        day, month, year = numbers
    else:
        month, day, year = numbers
    try:
        moment = datetime(year + 2000 if year < 100 else year, month, day)
    except (ValueError, OverflowError):
        return None
    return moment if 1970 < moment.year < 3000 else None
