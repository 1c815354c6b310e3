"""`python -m forwardbuy` is the `forwardbuy` command."""

from forwardbuy.cli.main import main

main(prog_name="forwardbuy")
