"""Run detectors on datasets, and write the paper's tables."""

import argparse
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

from benchdata import InputError
from benchdata.utils import run_command
from runners._run import RunsLostError, choose_launcher, sweep
from runners.planning import (
    CONF,
    GROUPS,
    Settings,
    as_yaml,
    choices_in,
    compose_config,
    read_saved_config,
    validated,
)

_AUTHORS_FLAGS = {
    "--datasets_dir": "data_dir=DIR",
    "--output": "out=DIR",
    "--log_file": "log_file=FILE",
    "--n_jobs": "workers=N",
    "--timeout": "limits.time_s=SECONDS",
    "--n_repeats": "repeats=N",
    "--seed": "first_seed=N",
    "--test_size_ratio": "test_size=SHARE",
    "--ram_limit_gb": "limits.memory_gb=GB",
    "--scaler": "scaler=NAME",
}


def _parser(prog: str) -> argparse.ArgumentParser:
    choices = [f"{group}={'|'.join(choices_in(group))}" for group in GROUPS]
    choices.append(f"algorithms=[{','.join(choices_in('algorithm'))}]")
    keys = (CONF / "config.yaml").read_text().partition("\n\n")[2]
    parser = argparse.ArgumentParser(
        prog=prog,
        description=__doc__,
        epilog="\n".join(
            [*choices, "", "The other keys, before an experiment sets them:", "", keys]
        ),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("overrides", nargs="*", metavar="KEY=VALUE")
    add(
        "--config-dir",
        metavar="DIR",
        type=lambda text: Path(text).expanduser().resolve(),
        help="a folder with your own experiment/, dataset/ or algorithm/ files",
    )
    add("--config", type=Path, metavar="FILE", help="start from a sweep's saved config.yaml")
    add("--cfg", "-c", choices=["job"], help="print the composed configuration, and stop")
    add("--resolve", action="store_true", help=argparse.SUPPRESS)  # Hydra's; it always is
    return parser


def _parse(argv: Sequence[str], prog: str) -> argparse.Namespace:
    for argument in argv:
        flag = argument.partition("=")[0]
        if flag in _AUTHORS_FLAGS:
            raise InputError(f"write {_AUTHORS_FLAGS[flag]} in place of {flag}.")
        if flag in ("-m", "--multirun"):
            raise InputError(
                f"a sweep needs no {flag}. Write each list in brackets, such as 'seeds=[42,43]', "
                "'algorithms=[ucf,knn]' or 'algorithm.knn.grid.n_neighbors=[5,30]'."
            )
    return _parser(prog).parse_intermixed_args(argv)


def _sweep(argv: Sequence[str], prog: str) -> int:
    arguments = _parse(argv, prog)
    saved = read_saved_config(arguments.config) if arguments.config else None
    config = compose_config(arguments.overrides, arguments.config_dir, saved)
    if arguments.cfg:
        choose_launcher(validated(Settings, config))  # to refuse what a sweep would
        print(as_yaml(config), end="")
        return 0
    if any(text.startswith("out=") and "${now:" in text for text in arguments.overrides):
        saved_as = shlex.quote(f"{config['out']}/config.yaml")
        print(f"Repeating this command starts a new folder. To resume: {prog} --config {saved_as}")
    try:
        sweep(config, arguments.config_dir, f"{prog} {shlex.join(argv)}")
    except RunsLostError as error:
        print(error)
        return 1
    return 0


def main(argv: Sequence[str], prog: str = "python -m runners.sweep") -> int:
    return run_command(lambda: _sweep(argv, prog))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
