"""The count of claims, and the README's figures against the expected results."""

import pandas as pd
import pytest
from conftest import ROOT

from forwardbuy import ForwardbuyError
from forwardbuy.replication.analysis.claims import judge_claims
from forwardbuy.replication.reports.verdict import verdict_sentence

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
    held = {"measure": "m", "verdict": "replicated", "basis": "stated"}
    failed = {"measure": "n", "verdict": "not replicated", "basis": "inferred"}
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
