"""`--setup`, which gives a command the options that its flags leave out."""

from typing import Any

import click
from click.core import ParameterSource

from forwardbuy.buying.options import RIVALS
from forwardbuy.errors import ForwardbuyError, printable

setup_option = click.option(
    "--setup",
    metavar="FILE",
    help="A YAML file of these options, and of what each export's columns mean. A flag wins "
    "over its key. `forwardbuy setup` drafts one.",
)

_COMMANDS = ("plan", "backtest", "prices")


def _by_key(command: click.Command) -> dict[str, click.Parameter]:
    """Return a command's parameters by their keys in a setup. Its one argument is the prices."""
    return {
        "prices" if isinstance(each, click.Argument) else each.opts[0][2:].replace("-", "_"): each
        for each in command.params
        if each.name != "setup"
    }


def with_setup(given: dict[str, Any]) -> dict[str, Any]:
    """Return the running command's options, with the setup's keys where no flag was given."""
    if given["setup"] is None:
        return given
    from forwardbuy.buying.inputs.setup import read_setup
    from forwardbuy.cli import buying

    context = click.get_current_context()
    parameters = _by_key(context.command)
    known = {key for name in _COMMANDS for key in _by_key(getattr(buying, name))}
    flagged = {
        key
        for key, parameter in parameters.items()
        if context.get_parameter_source(parameter.name or "") is ParameterSource.COMMANDLINE
    }
    for rivals in (*RIVALS, ("prices", "example")):
        if flagged.intersection(rivals):
            flagged.update(rivals)
    wanted = parameters.keys() - flagged
    if context.command is buying.plan:
        wanted.add("stock")

    merged = dict(given)
    for key, value in read_setup(given["setup"], sorted({*known, "stock"}), wanted).items():
        name = parameters[key].name if key in parameters else key
        try:
            merged[name] = (
                _converted(value, parameters[key], context) if isinstance(value, list) else value
            )
        except click.BadParameter as error:
            cause = printable(error.message, 300)
            raise ForwardbuyError(f"{given['setup']}: {key}: {cause} Correct it.") from None
    return merged | {"is_demand_for_plan": "demand" not in flagged}


def _converted(texts: list[str], parameter: click.Parameter, context: click.Context) -> Any:
    """Return a key's texts as its flag would have given them."""
    if parameter.multiple:
        return parameter.type_cast_value(context, texts)
    if len(texts) != 1:
        raise click.BadParameter("it takes one value, and not a list.")
    return parameter.type_cast_value(context, texts[0])
