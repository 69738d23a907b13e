"""``ualbp rules``: list the priority rules and where they come from."""

import argparse

from ualbp.report.terminal import table_text
from ualbp.rules.registry import describe_rules

SUMMARY = "list the installed priority rules"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add nothing: the command has no flags."""


def run(arguments: argparse.Namespace) -> int:
    """Print a line for each rule."""
    print(table_text(["Rule", "Package", "Summary"], describe_rules()))
    return 0
