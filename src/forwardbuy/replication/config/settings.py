"""The typed config, and how it is checked. config/README.md explains every key."""

import datetime
import difflib
import os
import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    NonNegativeFloat,
    NonNegativeInt,
    PositiveFloat,
    PositiveInt,
    ValidationError,
    field_validator,
    model_validator,
)

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.config.mapping import mapping_of


def _as_month(value: Any) -> str:
    """Refuse all but YYYY-MM. YAML gives 2001-01-01 as a date, and 200101 as a number."""
    month = re.match(r"(1[89]|2[01])\d\d-(0[1-9]|1[0-2])(?!\d)", str(value))
    if not month:
        raise ValueError(f"should be a month written as YYYY-MM (got {value!r})")
    if month[0] != value:
        raise ValueError(f"should be a month, without a day: write {month[0]} (got {value})")
    return month[0]


Month = Annotated[str, BeforeValidator(_as_month)]
Address = Annotated[str, Field(pattern=r"^https?://")]
Name = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]*$")]

# Names that results/ already uses beside the commodities' folders.
RESERVED_NAMES = ("deflator", "sources", "studies")

_IMF_WORKBOOK = (
    "https://www.imf.org/-/media/files/research/commodityprices/monthly/external-data.xlsx"
)
_EIA_SPOT_PRICES = "https://www.eia.gov/dnav/pet/xls/PET_PRI_SPT_S1_D.xls"
_FRED_FILE = "https://fred.stlouisfed.org/graph/fredgraph.csv"
_FRED_API = "https://api.stlouisfed.org/fred/series/observations"


def months_between(first: str, last: str) -> int:
    """Count the months from `first` to `last`, both included."""
    return 12 * (int(last[:4]) - int(first[:4])) + int(last[5:]) - int(first[5:]) + 1


class Section(BaseModel):
    """A part of the config, which refuses keys that it does not know."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Windows(Section):
    """The spans of the study."""

    history_start: Month
    study_start: Month
    tuning: tuple[Month, Month]
    evaluation: tuple[Month, Month]

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        (tuning_first, tuning_last), (first, last) = self.tuning, self.evaluation
        if not self.history_start <= self.study_start <= tuning_first < tuning_last < first < last:
            raise ValueError(
                "history_start, study_start, tuning and evaluation must follow one another in "
                "time, and each window needs two months or more"
            )
        return self

    @property
    def first_history(self) -> int:
        """How many prices are known in the first month of tuning, its own included."""
        return months_between(self.history_start, self.tuning[0])


class Demand(Section):
    """Bounds of the uniform monthly demand."""

    low: NonNegativeFloat
    high: PositiveFloat

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.low > self.high:
            raise ValueError("low must not be above high")
        return self


class ForecastSection(Section):
    """The autoregression."""

    lags: PositiveInt
    constant: bool
    method: Literal["iterated", "direct"]
    covariance: Literal["full", "diagonal"]
    rolling_months: PositiveInt


class PublishedWeights(Section):
    """The paper's choice of k."""

    original: NonNegativeFloat
    revised: NonNegativeFloat


class Repeats(Section):
    """The repetitions that judge the claims."""

    seeds: PositiveInt
    replicates: Annotated[int, Field(ge=2, le=10_000)]


class Placebo(Section):
    """The paper's procedure on shuffled prices."""

    paths: PositiveInt = 200


class Audit(Section):
    """The check of the run against the printed programs."""

    decisions: PositiveInt
    tolerance: NonNegativeFloat


class Figures(Section):
    """The page that the figures are drawn for. The defaults are the reports' own."""

    width_mm: Annotated[float, Field(ge=60, le=500)] = 165.1
    font: Annotated[str, Field(min_length=1)] = "STIXGeneral"
    font_size: Annotated[float, Field(ge=5, le=24)] = 9.0


class Reference(Section):
    """The values behind the published results."""

    span: tuple[Month, Month]
    fingerprint: str


class Archive(Section):
    """A copy of a file, at an address whose bytes do not change."""

    url: Address
    sha256: Annotated[str, Field(pattern=r"^[0-9a-fA-F]{64}$"), AfterValidator(str.lower)]


class Studies(Section):
    """The further studies."""

    history_start: Month
    design: tuple[Month, Month]
    later: tuple[Month, Month]
    paths: Annotated[int, Field(ge=2)]
    workbook_url: Address
    daily_url: Address
    workbook_archive: Archive | None = None
    workbook_reference: Reference | None = None
    daily_reference: Reference | None = None
    spot_url: Address = _EIA_SPOT_PRICES
    spot_span: tuple[Month, Month] = ("2001-01", "2025-12")
    spot_reference: Reference | None = None

    @model_validator(mode="after")
    def _chosen_address_replaces_archive(self) -> Self:
        if self.workbook_url != _IMF_WORKBOOK:
            self.workbook_archive = None
        return self

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.history_start < self.design[0] < self.design[1] < self.later[0] < self.later[1]:
            raise ValueError("history_start, design and later must follow one another in time")
        if self.spot_span[0] >= self.spot_span[1]:
            raise ValueError("spot_span must start before it ends")
        return self


class Route(Section):
    """One address that serves a series."""

    url: Address
    series: str
    api: Literal["eia", "fred"] | None = None
    sha256: str | None = None

    @model_validator(mode="after")
    def _pins_a_file(self) -> Self:
        if self.sha256 is not None:
            self.sha256 = self.sha256.lower()
            if self.api or len(self.sha256) != 64 or self.sha256.strip("0123456789abcdef"):
                raise ValueError("sha256 takes 64 hexadecimal digits, on a route without `api`")
        return self

    @field_validator("url")
    @classmethod
    def _without_key(cls, url: str) -> str:
        if "api_key=" in url.lower():
            raise ValueError("leave the key out; set `api`, and EIA_API_KEY or FRED_API_KEY")
        return url


class Download(Section):
    """How patient a download is, in seconds."""

    timeout: PositiveFloat
    connect_timeout: PositiveFloat = 3.0
    retries: Annotated[int, Field(ge=0, le=10)]
    longest_wait: NonNegativeFloat


class ReaderSection(Section):
    """The reader's options, for a file of one's own."""

    series: str | None = None
    date_column: str | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal: Literal["point", "comma"] | None = None
    duplicates: Literal["first", "last", "mean"] | None = None
    encoding: str | None = None
    pool: bool = False
    weights: str | None = None


class Source(Section):
    """Where a series comes from, and how to know it."""

    file: str | None = None
    reading: ReaderSection = ReaderSection()
    # A mapping of that file. `mapping_of` checks these, in the words that a buyer's setup gets.
    columns: Any = None
    sheet: Any = None
    first_row: PositiveInt | None = None
    keep: Any = None
    skip: Any = None
    fill_down: Any = None
    date_format: Any = None
    delimiter: Any = None
    fred: Annotated[str, Field(pattern=r"^\w+$")] | None = None
    routes: list[Route] = []
    snapshot: str | None = None
    snapshot_note: str | None = None
    stated_units: list[str] = []
    typical_range: tuple[PositiveFloat, PositiveFloat] | None = None
    reference: Reference | None = None

    @model_validator(mode="after")
    def _has_origin(self) -> Self:
        if self.file and self.fred:
            raise ValueError("give a file or a fred series, not both")
        mapping_of(self)
        if self.file or self.fred:
            # It replaces a default series, whose routes and checks do not describe it.
            self.routes, self.snapshot, self.reference = [], None, None
            self.stated_units, self.typical_range, self.snapshot_note = [], None, None
        if self.fred:
            self.routes = [
                Route(url=f"{_FRED_FILE}?id={self.fred}", series=self.fred),
                Route(url=_FRED_API, series=self.fred, api="fred"),
            ]
        if not (self.file or self.routes or self.snapshot):
            raise ValueError("say where the prices come from: file, fred or routes")
        return self


class Deflator(Source):
    """The price index that turns nominal prices into real ones."""

    base_month: Month


class Commodity(Source):
    """A raw material to study."""

    label: str
    unit: str
    scale: PositiveFloat = 1.0
    windows: Windows


class Settings(Section):
    """The whole config."""

    raw_files: str | None
    offline: bool
    require_all_series: bool
    refresh: bool
    download: Download
    seed: NonNegativeInt
    replicates: Annotated[int, Field(ge=2)]
    ledger_replicates: PositiveInt
    csv_replicates: Annotated[int, Field(ge=2)]
    chunk_size: PositiveInt
    demand: Demand
    demand_draws: Literal["shared", "independent"]
    horizon: Annotated[int, Field(ge=1, le=24)]
    holding_rate: Annotated[float, Field(ge=0, le=5)]
    holding_base: Literal["study", "tuning", "evaluation", "nominal"]
    risk_weights: Annotated[list[NonNegativeFloat], Field(min_length=1)]
    published_risk_weights: PublishedWeights
    tie_break: Literal["smallest", "largest"]
    golabi_nesting: Literal["backward", "forward"]
    golabi_window: Annotated[int, Field(ge=2)] | None
    engine: Literal["fast", "literal"]
    extra_policies: list[str]
    fit: Literal["in_sample", "real_time", "tuning_only", "rolling"]
    forecast: ForecastSection
    repeats: Repeats
    placebo: Placebo = Placebo()
    audit: Audit
    studies: Studies
    figures: Figures = Figures()
    accept_prices: bool = False
    sweep: dict[str, Any] | None = None  # config/sweep.py checks it.
    windows: Windows
    deflator: Deflator
    commodities: Annotated[dict[Name, Commodity], Field(min_length=1)]

    @model_validator(mode="before")
    @classmethod
    def _inherit(cls, config: Any) -> Any:
        """Drop commodities set to null, and fill in the others' label and windows."""
        shared, given = config.get("windows"), config.get("commodities")
        if not isinstance(shared, dict) or not isinstance(given, dict):
            return config
        commodities = {
            name: commodity for name, commodity in given.items() if commodity is not None
        }
        for name, commodity in commodities.items():
            if isinstance(commodity, dict) and isinstance(
                windows := commodity.get("windows", {}), dict
            ):
                commodities[name] = {"label": str(name), **commodity, "windows": shared | windows}
        return {**config, "commodities": commodities}

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.risk_weights = sorted(set(self.risk_weights))
        if self.engine == "literal" and self.replicates > self.csv_replicates:
            raise ValueError("replicates: the literal engine takes no more than csv_replicates")
        for name, commodity in self.commodities.items():
            if name in RESERVED_NAMES:
                raise ValueError(f"commodities.{name}: this name is taken; choose another")
            windows = commodity.windows
            if self.golabi_window is not None and self.golabi_window > windows.first_history:
                raise ValueError(
                    f"golabi_window: {name} has only {windows.first_history} months from "
                    "windows.history_start through the first month of tuning; shorten the window, "
                    "or start the history earlier"
                )
            if windows.first_history < self.forecast.lags:
                raise ValueError(
                    f"forecast.lags: {self.forecast.lags} lags need as many months from "
                    f"windows.history_start through the first month of tuning, and {name} has "
                    f"{windows.first_history}"
                )
            if obstacle := self.obstacle_to_fit(self.fit, name):
                raise ValueError(obstacle)
        return self

    def obstacle_to_fit(self, fit: str, commodity: str) -> str:
        """Say why the tuning window has too few prices for a fit, or nothing if it has enough."""
        windows, lags = self.commodities[commodity].windows, self.forecast.lags
        needed = 2 * lags + 2 + (self.horizon if self.forecast.method == "direct" else 0)
        if fit in ("in_sample", "tuning_only"):
            start, end = "study_start", "last"
            months = months_between(windows.study_start, windows.tuning[1])
        else:
            start, end = "history_start", "first"
            months = windows.first_history
        if months >= needed:
            return ""
        return (
            f"forecast.lags: under the {fit} fit, {lags} lags need {needed} months from "
            f"windows.{start} through the {end} month of tuning, and {commodity} has {months}. "
            "Start earlier, tune later, or use fewer lags."
        )


# These say only how this machine does the work. A manifest records the others.
FETCH_KEYS = ("raw_files", "offline", "require_all_series", "download")
_UNRECORDED_KEYS = (*FETCH_KEYS, "refresh", "chunk_size", "sweep")  # A sweep is no part of a run.
RECORDED_KEYS = [key for key in Settings.model_fields if key not in _UNRECORDED_KEYS]
STUDY_KEYS = [key for key in RECORDED_KEYS if key != "figures"]  # Those that can change a table.
# Where a commodity's prices come from, as against how they are scaled and shown.
SOURCE_KEYS = [f"commodities.*.{key}" for key in [*Source.model_fields, "windows"]]

_ENVIRONMENT = {"raw_files": "FORWARDBUY_RAW_FILES", "offline": "FORWARDBUY_OFFLINE"}
_PATTERNS = {
    "^[a-z]": "should be a name of lower-case letters, digits and underscores",
    "^\\w": "should be a FRED code, such as PCOPPUSDM",
    "^https": "should be an address that starts with http:// or https://",
}


def resolve_config(config: Mapping[str, Any]) -> Settings:
    """Return the config with every default filled in, or refuse it by key."""
    merged = dict(config)
    for key, variable in _ENVIRONMENT.items():
        if os.environ.get(variable) and not merged.get(key):
            merged[key] = os.environ[variable]
    try:
        return Settings.model_validate(merged)
    except ValidationError as error:
        problems = [_explain(problem) for problem in error.errors()]
        # A commodity inherits the shared windows, and with them any mistake.
        inherited = [text for text in problems if text.startswith("commodities.")]
        distinct = [
            t for t in problems if t not in inherited or t.split(".", 2)[-1] not in problems
        ]
        lines = "".join(f"\n  {text}" for text in distinct)
        raise ForwardbuyError(
            f"The config is not valid:{lines}\nconfig/README.md explains every key."
        ) from None


def _known_keys(section: type[Section]) -> set[str]:
    return set(section.model_fields).union(*map(_known_keys, section.__subclasses__()))


def _yaml_reading(value: Any) -> str:
    """Say what YAML has made of text without quotes, or nothing if this was no such text."""
    if isinstance(value, bool):
        return "true, as it does YES and ON" if value else "false, as it does NO and OFF"
    if isinstance(value, int | float):
        return f"the number {value}"
    if isinstance(value, datetime.date):
        return f"the date {value}"
    return ""


def _explain(problem: Mapping[str, Any]) -> str:
    path = [str(part) for part in problem["loc"] if part != "[key]"]
    message = problem["msg"].removeprefix("Value error, ").removeprefix("Input ")
    if problem["type"] == "extra_forbidden":
        near = difflib.get_close_matches(path[-1], _known_keys(Section) - {path[-1]}, n=1)
        message = "unknown key" + (f"; did you mean {near[0]}?" if near else "")
    elif problem["type"] == "missing":
        message = "this is required"
    elif problem["type"] == "string_type" and (reading := _yaml_reading(problem["input"])):
        message = f"should be text, but YAML read it as {reading}; put it in quotes"
    elif problem["type"] != "value_error":
        pattern = problem.get("ctx", {}).get("pattern", "")
        worded = (text for start, text in _PATTERNS.items() if pattern.startswith(start))
        message = f"{next(worded, message)} (got {problem['input']!r})"
    return f"{'.'.join(path)}: {message}" if path else str(message)
