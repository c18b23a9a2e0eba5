from pathlib import Path

import pytest

from fuzzing.targets import TARGETS


@pytest.mark.parametrize("name", TARGETS)
def test_a_target_takes_its_first_inputs_and_those_that_once_broke_it(name):
    target, seeds = TARGETS[name]
    inputs = [
        *seeds(),
        *(path.read_bytes() for path in Path(__file__).with_name("regressions").glob(f"{name}.*")),
    ]
    assert inputs
    for data in inputs:
        target(data)
