"""The ARIMA example, and a policy's label."""

import json

import numpy as np
import pytest
from click.testing import CliRunner
from conftest import ROOT
from statsmodels.tsa.arima.model import ARIMA

from forwardbuy import ForwardbuyError, Policy, example_prices
from forwardbuy.cli.main import main
from forwardbuy.loading import load_policy
from forwardbuy.replication.config.excerpt import read_excerpt
from forwardbuy.replication.figures.policy_labels import extra_labels
from forwardbuy.style import policy_styles

EXAMPLE = f"{ROOT}/examples/arima.py:arima_110"


def test_the_example_has_the_variances_that_statsmodels_gives():
    history = example_prices()[:"2005-12"]
    ours = load_policy(EXAMPLE).forecaster(history, 6)
    theirs = ARIMA(history.to_numpy(), order=(1, 1, 0)).fit().get_forecast(6)
    assert ours.mean == pytest.approx(theirs.predicted_mean, rel=1e-3)
    assert np.diag(ours.covariance) == pytest.approx(theirs.var_pred_mean, rel=1e-2)


def test_a_buyer_sees_the_label_and_a_program_the_name(tmp_path):
    def printed(*arguments):
        result = CliRunner().invoke(main, [*arguments, "--example", "--policy", EXAMPLE])
        assert result.exit_code == 0, result.output
        return result.stdout

    page = tmp_path / "page.html"
    text = printed("backtest", "--from", "2008-01", "--to", "2008-12", "--report", str(page))
    assert "The ARIMA(1,1,0) policy" in text
    assert '<th scope="row">ARIMA(1,1,0)</th>' in page.read_text()
    plan = "plan", "--month", "2009-03", "--demand", "100"
    assert "(policy: ARIMA(1,1,0))" in printed(*plan)
    assert json.loads(printed(*plan, "--json"))["policy"] == "arima_1_1_0"


@pytest.mark.parametrize(("paths", "label"), [(["a.pdf"], "ARIMA(1,1,0)"), ([], "Arima 1 1 0")])
def test_a_figure_has_the_label_and_an_audit_loads_no_policy(paths, label):
    with extra_labels(paths, read_excerpt(json.dumps({"extra_policies": [EXAMPLE]}))):
        assert policy_styles(["arima_1_1_0"])["arima_1_1_0"]["label"] == label


@pytest.mark.parametrize("label", ["", "two\nlines", "_hidden", 5])
def test_a_label_is_one_line_of_text(label):
    with pytest.raises(ForwardbuyError, match="The label of mine"):
        Policy("mine", label=label)
