"""Every key of an exam file. docs/reference/exam-file.md describes them."""

import re
from dataclasses import fields
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from typing import Annotated, Any, Literal, Self
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo, available_timezones

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StrictBool,
    StrictInt,
    ValidationInfo,
    field_validator,
    model_validator,
)

from cribwright.answers.rules import Rules
from cribwright.errors import nearest_hint

ENGINES = ("typst", "latex", "html")  # the first is the default

_MONTHS = "January February March April May June July August September October November December"
_SINCE_FORMAT_1 = {"marking": {"infer_slips", "count_late"}, "style": {"marking_notes"}}
_PERCENTAGE = re.compile(r"\s*(\d+(\.\d*)?|\.\d+)\s*%\s*")


def _as_text(value: object) -> object:
    """A course code, id or input may be written without quotes when it is a number."""
    return str(value) if type(value) in (int, float) else value


def _as_fraction(value: object) -> object:
    if isinstance(value, str) and (match := _PERCENTAGE.fullmatch(value)):
        value = float(Decimal(match[1]) / 100)
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 1:
        raise ValueError('must be a fraction from 0 to 1, such as 0.02, or a percentage, such as "2%"')
    return value


def _lower_case(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


Text = Annotated[str, BeforeValidator(_as_text)]
Filled = Annotated[Text, Field(min_length=1)]
Share = Annotated[float, BeforeValidator(_as_fraction)]
AnyCase = BeforeValidator(_lower_case)


class TomlSection(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, str_strip_whitespace=True, allow_inf_nan=False)


class QuestionEntry(TomlSection):
    problem: Filled | None = None
    pool: Annotated[tuple[Filled, ...], Field(min_length=1)] | None = None
    settings: dict[str, Filled] = Field(default={}, alias="set")
    reference: StrictBool = False

    @model_validator(mode="after")
    def _one_way_to_choose(self) -> Self:
        if (self.problem is None) == (self.pool is None):
            raise ValueError('needs either problem = "…" or pool = ["…", "…"], and not both')
        return self

    @property
    def choices(self) -> tuple[str, ...]:
        """The ids or paths of the problems that this question may be."""
        return (self.problem,) if self.problem else self.pool or ()


class Marking(TomlSection):
    tolerance: Share = 0.01
    absolute_tolerance: float = Field(default=0, ge=0, strict=True)
    significant_figures: Annotated[StrictInt, Field(ge=1, le=15)] | None = None
    unit_required: StrictBool = False
    ignore_sign: StrictBool = False
    decimal_comma: StrictBool | None = None
    missing_unit_credit: Share = 0
    wrong_unit_credit: Share = 0
    precision_credit: Share = 0
    near_tolerance: Share = 0
    near_credit: Share = 0
    follow_through: Share = 1
    infer_slips: StrictBool = True
    slip_credit: Share = 0
    count_late: StrictBool = False
    scan_confidence: float = Field(default=0.5, ge=0.5, le=1, strict=True)
    scan_confirm_all: StrictBool = False
    attempt: Annotated[Literal["last", "first", "best"], AnyCase] = "last"

    @field_validator("tolerance", "near_tolerance")
    @classmethod
    def _not_everything(cls, tolerance: float) -> float:
        if tolerance == 1:
            raise ValueError('is 100%, which would accept zero for every answer: write 0.01 or "1%"')
        return tolerance

    @model_validator(mode="after")
    def _part_marks_can_apply(self) -> Self:
        if bool(self.near_tolerance) != bool(self.near_credit):
            raise ValueError("must give 'near_tolerance' and 'near_credit' together")
        if 0 < self.near_tolerance <= self.tolerance:
            raise ValueError("must give a 'near_tolerance' that is wider than its 'tolerance'")
        return self

    @property
    def rules(self) -> Rules:
        """The options for judging a single answer."""
        shared = self.model_dump(include={field.name for field in fields(Rules)})
        return Rules(abs_tol=self.absolute_tolerance, near_tol=self.near_tolerance, **shared)


class HouseStyle(TomlSection):
    templates: str = ""
    logo: str = ""
    paper_size: Literal["A4", "Letter"] = "A4"
    large_print: tuple[Filled, ...] = ()
    layout: Annotated[Literal["booklet", "sheet"], AnyCase] = "booklet"
    marking_notes: Annotated[Literal["guide", "crib"], AnyCase] = "guide"

    @field_validator("paper_size", mode="before")
    @classmethod
    def _any_case(cls, size: object) -> object:
        return size.strip().capitalize() if isinstance(size, str) else size


class Online(TomlSection):
    address: str = ""
    time_zone: str = ""
    opens: datetime | None = None
    closes: datetime | None = None
    extra_minutes: dict[str, Annotated[float, Field(gt=0, le=525_600, strict=True)]] = {}

    @field_validator("address")
    @classmethod
    def _web_address(cls, address: str) -> str:
        parts = urlsplit(address)
        if address and (
            parts.scheme not in ("http", "https") or not parts.hostname or re.search(r"[\s?#]", address)
        ):
            raise ValueError('must be a plain web address, such as "https://exams.example.edu"')
        return address.rstrip("/")

    @field_validator("time_zone")
    @classmethod
    def _known_zone(cls, name: str, info: ValidationInfo) -> str:
        # A stored exam's times carry their offsets, so it opens even where its zone is unknown.
        if name and info.mode == "python" and name not in (zones := available_timezones()):
            cities = {zone.rpartition("/")[2].lower(): zone for zone in sorted(zones, reverse=True)}
            hint = nearest_hint(cities.get(name.lower().replace(" ", "_"), name), zones)
            remedy = hint if hint.endswith("?") else 'Write one such as "Europe/London".'
            raise ValueError(f"is '{name}', which is not a known time zone. {remedy}")
        return name

    @field_validator("opens", "closes", mode="before")
    @classmethod
    def _placed_in_time(cls, value: object, info: ValidationInfo) -> datetime | None:
        if value is None:
            return None
        if isinstance(value, str) and re.match(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d", value):
            value = datetime.fromisoformat(value)
        if not isinstance(value, datetime):
            raise ValueError("must be a date with a time of day, such as 2027-05-12 09:00:00")
        if value.tzinfo:
            return value
        if not info.data.get("time_zone"):
            raise ValueError('has no time zone: add a line such as time_zone = "Europe/London" to [online]')
        local = value.replace(tzinfo=ZoneInfo(info.data["time_zone"]))
        if local.utcoffset() != local.replace(fold=1).utcoffset():
            raise ValueError("falls in the hour when the clocks change: end it with an offset such as +01:00")
        return local

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.opens and self.closes and self.closes <= self.opens:
            raise ValueError("must give a time for 'closes' that is after the one for 'opens'")
        if self.extra_minutes and not self.closes:
            raise ValueError("gives 'extra_minutes', so it needs a time for 'closes'")
        return self

    def closes_for(self, candidate_id: str) -> datetime | None:
        """The closing time with the candidate's extra time."""
        if self.closes is None:
            return None
        # Minutes are added in UTC, where the clocks never change.
        extra = timedelta(minutes=self.extra_minutes.get(candidate_id, 0))
        return (self.closes.astimezone(UTC) + extra).astimezone(self.closes.tzinfo)


class Exam(TomlSection):
    title: Filled
    institution: str = ""
    course: Text = ""
    language: str = "en-GB"
    date: Text = ""
    duration: str = ""
    rubric: str = ""
    papers: Annotated[Literal["personal", "common", "reference"], AnyCase] = "personal"
    spares: StrictInt = Field(default=0, ge=0, le=999)
    questions: tuple[QuestionEntry, ...] = Field(alias="question", min_length=1)
    choose: Annotated[StrictInt, Field(ge=1)] | None = None
    marking: Marking = Marking()
    style: HouseStyle = HouseStyle()
    online: Online = Online()

    @field_validator("language")
    @classmethod
    def _language_tag(cls, tag: str) -> str:
        match = re.fullmatch(r"([A-Za-z]{2,3})(?:[-_]([A-Za-z]{2}))?", tag)
        if not match:
            raise ValueError('must be a language code, such as "en-GB" or "de"')
        return f"{match[1].lower()}-{match[2].upper()}" if match[2] else tag.lower()

    @field_validator("date", mode="before")
    @classmethod
    def _date_as_printed(cls, value: Any, info: ValidationInfo) -> Any:
        return _printed_date(value, info.data.get("language", "en"))

    @field_validator("duration", mode="before")
    @classmethod
    def _minutes(cls, value: object) -> object:
        # A bare 2 or 3 is more likely hours, so only a number that must be minutes is taken.
        if type(value) is int and value >= 10:
            return f"{value} minutes"
        if not isinstance(value, str):
            raise ValueError('must say its unit, such as "90 minutes" or "2 hours"')
        return value

    @field_validator("choose")
    @classmethod
    def _enough_questions(cls, choose: int | None, info: ValidationInfo) -> int | None:
        count = len(info.data.get("questions", ()))
        if choose and count and choose > count:
            raise ValueError(f"is {choose}, but the number of questions is {count}")
        return None if choose == count else choose

    def keeping_policies_of(self, stored: "Exam") -> Self:
        """For a sitting from format 1: what came later stays as it was, unless this exam file names it."""
        sections = {}
        for section, names in _SINCE_FORMAT_1.items():
            ours, theirs = getattr(self, section), getattr(stored, section)
            kept = {name: getattr(theirs, name) for name in names - ours.model_fields_set}
            sections[section] = ours.model_copy(update=kept)
        return self.model_copy(update=sections)

    def at_reference(self, number: int) -> bool:
        """Whether that question, counted from 1, has its reference values on every paper."""
        return self.papers == "reference" or self.questions[number - 1].reference


def _printed_date(value: object, language: str) -> object:
    """A TOML date in words, whatever the machine's locale. Other languages get the ISO form."""
    if not isinstance(value, date):
        return value
    clock = f", {value:%H:%M}" if isinstance(value, datetime) else ""
    if language.partition("-")[0] != "en":
        return f"{value:%Y-%m-%d}{clock}"
    return f"{value.day} {_MONTHS.split()[value.month - 1]} {value.year}{clock}"
