"""The public functions, the commands and the terms all follow the options' declarations."""

import copy
import inspect
import json
import pickle
from dataclasses import MISSING, fields

import pytest

from forwardbuy import Terms, backtest, example_prices, plan
from forwardbuy.buying.options import OPTIONS, Options
from forwardbuy.buying.terms import TERMS


@pytest.mark.parametrize("function", [plan, backtest])
def test_a_function_takes_the_options_of_its_command_with_their_defaults(function):
    arguments = inspect.signature(function).parameters
    declared = {name for name, option in OPTIONS.items() if function.__name__ in option.commands}
    assert set(arguments) - {"prices", "progress", "terms", "deflator"} == declared - set(TERMS)
    for field in fields(Options):
        if field.name in arguments and field.default is not MISSING:
            assert arguments[field.name].default == field.default, field.name


def test_every_term_is_a_field():
    assert set(TERMS) == {field.name for field in fields(Terms)}


def test_a_plans_notices_serve_as_strings():
    notices = plan(example_prices()[:"2009-03"], [100], 500).notices
    text = "Demand is given only to 2009-03; none is assumed after it."
    assert text in set(notices)
    assert text in json.loads(json.dumps(notices))
    for copied in copy.deepcopy(notices), pickle.loads(pickle.dumps(notices)):
        assert [(each, each.kind) for each in copied] == [(each, each.kind) for each in notices]
