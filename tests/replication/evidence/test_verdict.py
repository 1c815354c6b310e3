"""The count of claims, the words of the findings, and the README against the expected results."""

import pandas as pd
import pytest
from conftest import ROOT

from forwardbuy import ForwardbuyError
from forwardbuy.replication.evidence.claims import judge_claims
from forwardbuy.replication.reports.verdict import (
    causes_sentence,
    later_sentence,
    outcome,
    placebo_sentence,
    real_time_sentence,
    reallocation_sentence,
    verdict_sentence,
)

CLAIM = {"claim": "c", "commodity": "wti", "measure": "m", "paper": "yes", "rule": "majority"}


def judged(**columns):
    claims = pd.DataFrame([CLAIM | {"level": 0.5} | columns])
    return judge_claims(claims, {"wti": {"m": "yes"}}, {"wti": pd.DataFrame({"m": ["yes"]})}, [])


def expected(name):
    table = pd.read_csv(ROOT / "tests" / f"{name}.csv", dtype=str)
    return table.set_index(["commodity", "result"])["value"]


def test_a_file_without_a_basis_states_every_claim_and_a_misspelt_one_is_refused():
    assert judged()["basis"].item() == "stated"
    assert judged(basis="inferred")["basis"].item() == "inferred"
    with pytest.raises(ForwardbuyError, match=r"Row 2 .* infered\. Write stated or inferred"):
        judged(basis="infered")


def test_an_inferred_claim_is_not_counted():
    held = {"commodity": "wti", "measure": "m", "verdict": "replicated", "basis": "stated"}
    failed = {"commodity": "wti", "measure": "n", "verdict": "not replicated", "basis": "inferred"}
    assert verdict_sentence([held, failed], []).startswith("every claim that was run replicates")


@pytest.mark.parametrize("name", ["expected_headlines", "expected_headlines_snapshot"])
def test_the_readme_counts_the_stated_claims_on_either_aluminium(name):
    claims = pd.read_csv(ROOT / "config/claims.csv").query("basis == 'stated'")
    claims = claims[~claims["measure"].str.startswith("w_")]
    verdicts = [
        expected(name)[row.commodity, f"{row.measure}, verdict"] for row in claims.itertuples()
    ]
    held, failed = verdicts.count("replicated"), verdicts.count("not replicated")
    sentence = f"We test {len(claims)} claims that the paper states on cost and risk: "
    sentence += f"{held} hold and {failed} fail"
    assert sentence in " ".join((ROOT / "README.md").read_text().split())


def test_one_verdict_differs_on_the_world_banks_aluminium():
    imf, world_bank = expected("expected_headlines"), expected("expected_headlines_snapshot")
    changed = [key for key in imf.index if "verdict" in key[1] and imf[key] != world_bank[key]]
    assert changed == [("aluminium", "revised_then_original, verdict")]


@pytest.mark.parametrize(
    ("heading", "result", "total"),
    [
        ("as we read the paper", "revised cost ratio, in_sample", None),
        ("on which that saves", "placebo, paths that save", "placebo, paths"),
        ("significant too", "placebo, paths that save significantly", "placebo, paths"),
        ("the real prices", "placebo, paths as cheap as the real prices", "placebo, paths"),
        ("history) tried", "history, lowest cost ratio", None),
        ("In real time, our default", "revised cost ratio, real_time", None),
        ("the worst reading tried", "history, highest cost ratio", None),
        ("Readings that save", "history, readings that save", "history, readings"),
    ],
)
def test_the_readmes_table_has_the_expected_results(heading, result, total):
    values = expected("expected_headlines")
    cells = [
        f"{values[name, result]} of {values[name, total]}"
        if total
        else outcome(float(values[name, result]))
        for name in ("wti", "aluminium")
    ]
    assert f"{heading} | {' | '.join(cells)} |" in (ROOT / "README.md").read_text()


def table(heading, *lines):
    return [dict(zip(heading.split(","), line.split(","), strict=True)) for line in lines]


def test_the_words_on_real_time_follow_the_numbers():
    heading = "history_start,holding_base,cost_ratio,low,high"
    readings = table(heading, "1990-01,a,97,95,99", "1990-01,b,97.5,94,101", "1992-01,a,101,99,103")
    sentence = real_time_sentence(readings)
    assert "saves 3.00% at best and costs 1.00% more at worst" in sentence
    assert "under 2 of 3 readings" in sentence and sentence.endswith(
        "1 of these results can be told from zero."
    )
    assert "1992-01) moves the result by up to 4.00 points" in causes_sentence(readings)
    assert causes_sentence(readings).endswith("holding cost by up to 0.50 points.")

    idle = table(heading, "1990-01,a,100,,", "1990-01,b,100,,")
    assert real_time_sentence(idle).endswith("it breaks even. It saves under 0 of 2 readings.")
    assert causes_sentence(idle).startswith("All start their history in 1990-01")


def test_a_shuffle_counts_as_significant_only_if_it_saves():
    paths = table("cost_ratio,anova_p", "96,0.01", "99,0.2", "102,0.01")
    sentence = placebo_sentence(paths, 97)
    assert "on 2 of 3 paths (significantly, by the paper's test, on 1)" in sentence
    assert "on 1 of the paths it does at least as well" in sentence
    assert "significantly" not in placebo_sentence(table("cost_ratio,anova_p", "96,"), 97)


@pytest.mark.parametrize(
    ("interval", "words"), [("99,105", "cannot be"), ("101,103", "can be"), (",", "too few months")]
)
def test_the_later_years_are_told_from_zero_only_by_their_interval(interval, words):
    rows = table("policy,cost_ratio,low,high,first,last", f"revised,102,{interval},2012-07,2015-06")
    assert "costs 2.00% more" in later_sentence(rows) and words in later_sentence(rows)


def test_the_readings_with_no_hindsight_in_h_are_counted_apart():
    heading = "holding_base,cost_ratio,low,high"
    readings = table(heading, "tuning,98,,", "tuning,99.5,,", "evaluation,101,,")
    assert real_time_sentence(readings).endswith(
        "no later prices, it saves under 2 of 2: it saves 2.00% at best and saves 0.50% at worst."
    )


def test_reallocation_is_given_at_the_published_weights_and_over_the_grid():
    changes = table(
        "original_weight,revised_weight,reallocation_effect", "1,5,0.119", "1,5,-0.4615"
    )
    published = (
        "With both policies at k = 1 or 5, reallocating stock saves 0.46 points at best and "
        "costs 0.12 points at worst."
    )
    assert reallocation_sentence(changes, []) == published
    fits = table(
        "fit,policy,risk_weight,cost_ratio",
        *("a,original,50,99.6", "a,revised,50,98.7", "b,original,50,103", "b,revised,50,103.2"),
    )
    assert reallocation_sentence(changes, fits) == (
        f"{published} Over the whole grid of k, it saves 0.90 points at best and "
        "costs 0.20 points at worst."
    )


def test_neither_normality_nor_a_commodity_that_was_not_run_is_counted():
    claims = table(
        "commodity,measure,verdict,basis",
        "wti,m,replicated,stated",
        "wti,w_golabi,not replicated,stated",
        "aluminium,m,not run,stated",
    )
    assert verdict_sentence(claims, []).endswith("on cost and risk, 1 holds.")


def test_the_data_page_has_the_snapshots_readings_of_aluminium():
    values = expected("expected_headlines_snapshot")["aluminium"]
    worst = outcome(float(values["history, highest cost ratio"]))
    sentence = f"{values['history, readings']} readings, of which "
    sentence += f"{values['history, readings that save']} save, and the worst {worst}"
    assert sentence in " ".join((ROOT / "docs/data.md").read_text().split())
