"""speechspec test."""

import sys
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from speechref.protocols import PROTOCOLS
from speechspec.cli.interrupts import run_until_interrupted
from speechspec.cli.options import Number, endpoint_options, generation_options
from speechspec.cli.output import Output, output_options, progress
from speechspec.cli.paths import WRITTEN
from speechspec.cli.recording import recording
from speechspec.model.events import INTERRUPTED
from speechspec.reporting.files import check_writable
from speechspec.runner.callbacks import RunCallbacks
from speechspec.runner.planning import build_plan
from speechspec.runner.server_suite import ServerSuite
from speechspec.scenarios.cost import Cost
from speechspec.scenarios.hooks import cost_of
from speechspec.scenarios.scenario import Scenario

DEFAULT_EXAMPLES, _QUICK_EXAMPLES = 25, 10


def run_suite(
    suite: ServerSuite, output: Output, record: Path | None, replayed: Scenario | None = None
) -> int:
    with recording(record, suite.judge.mask, output) as add, progress() as bar:
        suite.callbacks = RunCallbacks(bar.start, lambda: bar.advance(1), add)
        if run_until_interrupted(suite.replay(replayed) if replayed else suite.run()):
            suite.feed([INTERRUPTED])
    return output.finish(suite.result("replay" if replayed else "test"))


@click.command("test")
@click.argument("url", required=False)
@click.option(
    "--protocol",
    "protocols",
    type=click.Choice(PROTOCOLS),
    multiple=True,
    metavar="NAME",
    help=f"Repeatable: {', '.join(PROTOCOLS)}. By default, all that the endpoint offers.",
)
@endpoint_options
@generation_options(DEFAULT_EXAMPLES)
@click.option(
    "--rate",
    type=Number(0, min_open=True),
    metavar="N",
    help="Connections a second.  [default: 4, unlimited on loopback]",
)
@click.option(
    "--quick",
    is_flag=True,
    help=f"Leave out the long conversation and the idle pause. Implies --examples {_QUICK_EXAMPLES}.",
)
@click.option(
    "--slow", is_flag=True, help="Also run the scenarios that wait for time limits, about 107 minutes."
)
@click.option(
    "--keylog", type=WRITTEN, metavar="FILE", help="Write the TLS secrets that decrypt a capture of the run."
)
@output_options()
def command(output: Output, record: Path | None, dry_run: bool, **given: Any) -> int:
    """Test a server.

    URL is a base URL (http, https, ws or wss), to which the standard paths are added, or a full one.

    \b
    Examples:
      speechspec test ws://127.0.0.1:5000 --protocol usp-translation
      SPEECHSPEC_KEY=... speechspec test https://gateway.example --report report.html
      speechspec test --config azure.yaml --dry-run
    """
    if given["keylog"]:
        check_writable(given["keylog"])
    if (
        given["quick"]
        and click.get_current_context().get_parameter_source("examples") is ParameterSource.DEFAULT
    ):
        given["examples"] = _QUICK_EXAMPLES
    suite = ServerSuite(build_plan(profile=output.chosen_profile, **given))
    if dry_run:
        return _dry_run(suite, output)
    status = run_suite(suite, output, record)
    if status == 0 and sys.stderr.isatty() and not (suite.plan.slow or suite.plan.only):
        click.secho("Token expiry and time limits are tested only with --slow.", dim=True, err=True)
    return status


def _dry_run(suite: ServerSuite, output: Output) -> int:
    rows = [(scenario.name, cost_of([scenario])) for scenario in suite.runnable()]
    for protocol in filter(suite.generates_for, suite.wanted):
        from speechspec.runner.generation import preview

        examples: list[Scenario] = []
        run_until_interrupted(preview(suite, protocol, examples))
        rows.append((f"{protocol}/generated", cost_of(examples)))
    total = sum((cost for _, cost in rows), Cost())
    if output.format == "json":
        import json

        listed = [{"name": name, **vars(cost)} for name, cost in rows]
        click.echo(json.dumps({"scenarios": listed, "total": vars(total)}, indent=1))
        return 0
    width = max(len(name) for name, _ in (*rows, ("scenario", total)))
    click.echo(f"{'scenario':<{width}}  connections  audio seconds  characters")
    for name, cost in (*rows, ("total", total)):
        click.echo(
            f"{name:<{width}}  {cost.calls:>11,}  {cost.audio_seconds:>13,.1f}  {cost.characters:>10,}"
        )
    seed = f" with --seed {suite.plan.seed}" if suite.plan.examples else ""
    click.echo(
        f"\nNothing was sent. This is a run{seed} against an endpoint "
        "that offers everything. Discovery adds a few"
    )
    click.echo(
        "short calls. A scenario that loses speech is repeated, and each failure among the "
        "generated examples\n"
        "adds up to --shrink-time of further calls."
    )
    return 0
