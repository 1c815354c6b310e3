"""The tables of the verdict on the paper's claims."""

from forwardbuy.replication.analysis.measure_tables import MEASURE_ORDER
from forwardbuy.replication.tables.columns import (
    AMOUNT,
    FLAG,
    NUMBER,
    SHARE,
    STATISTIC,
    TEXT,
    WHOLE,
    one_of,
)
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.shared_columns import COMMODITY_COLUMN
from forwardbuy.replication.tables.tolerances import CANCELLING, FOUR_DIGITS, SIX_DIGITS

_DRAWS = one_of("shared", "independent")
_VERDICT = one_of("replicated", "not replicated", "not judged", "not run")
_CLAIM_KEY = COMMODITY_COLUMN | {"measure": TEXT("A column of `seeds.csv`", order=MEASURE_ORDER)}
CLAIM_COLUMNS = {
    "claim": TEXT.or_empty("Its wording"),
    **COMMODITY_COLUMN,
    "paper ours": TEXT.or_empty("The paper's value, and this run's", tolerance=SIX_DIGITS),
    "verdict": _VERDICT("`not judged` if a departure touches it"),
    "measure": _CLAIM_KEY["measure"],
}
EVIDENCE_COLUMNS = {
    "seeds_agreeing": SHARE.or_empty("The share of seeds that give the paper's value"),
    "seeds_low seeds_high": STATISTIC("Or the range of the seeds' values"),
}
BASIS_COLUMN = {
    "basis": one_of("stated", "inferred")("Whether the paper says so itself; only those count")
}

CLAIMS = Table(
    "claims.csv",
    "commodity measure",
    CLAIM_COLUMNS
    | {"rule": TEXT("How the claim is judged"), "level": NUMBER.or_empty("The rule's level")}
    | EVIDENCE_COLUMNS
    | {
        "seeds_below": SHARE.or_empty("With it, the share of seeds below the paper's value"),
        "verdict_shared verdict_independent": _VERDICT("Under each `demand_draws`"),
        "depends_on_draws": FLAG("Whether those two differ"),
        "agreeing_shared agreeing_independent": SHARE.or_empty("`seeds_agreeing` under each"),
        "low_shared high_shared low_independent high_independent": STATISTIC("Or the range"),
    }
    | BASIS_COLUMN,
    may_be_empty=True,
)

DRAW_SPREADS = Table(
    "draws.csv",
    "commodity draws",
    COMMODITY_COLUMN
    | {
        "draws": _DRAWS,
        "paper_spread median_spread": AMOUNT(
            "The largest of the four W less the smallest", tolerance=CANCELLING
        ),
        "seeds seeds_as_wide": WHOLE("How many seeds; how many reach the paper's, less 0.001"),
    },
    note="The evidence on whether the paper's policies shared their demands.",
    may_be_empty=True,
)

DIAGNOSES = Table(
    "diagnoses.csv",
    "commodity measure",
    _CLAIM_KEY
    | {
        "claim": CLAIM_COLUMNS["claim"],
        "cause": one_of(
            "sampling noise",
            "another Golabi rule",
            "another forecast",
            "cannot hold",
            "unexplained",
        ),
        "needs_independent": FLAG("Whether noise explains it only with a draw for each policy"),
        "diagnosis": TEXT("A sentence, with its numbers", tolerance=FOUR_DIGITS),
    },
    note="Why each claim that does not replicate fails.",
    may_be_empty=True,
)

DEPARTURES = Table(
    "departures.csv",
    "key commodity",
    {
        "key": TEXT("A config key that departs from the paper's design"),
        "commodity": TEXT.or_empty("Empty if it is for all"),
        "paper ours": TEXT("The paper's value, and this run's"),
        "claims": WHOLE("How many claims it leaves without a verdict"),
    },
    may_be_empty=True,
)

HEADLINES = Table(
    "headlines.csv",
    "commodity result",
    COMMODITY_COLUMN | {"result": TEXT, "value": TEXT.or_empty("", tolerance=SIX_DIGITS)},
    note="CI compares it with `tests/expected_headlines.csv`.",
    may_be_empty=True,
)
