import asyncio

import pytest

from speechspec.runner.search import side_by_side


async def results(cases, trial, concurrency):
    async with asyncio.timeout(30), side_by_side(cases, trial, concurrency) as trials:
        return [result async for _, result in trials]


def test_a_slow_trial_holds_up_no_later_one():
    last_has_run = asyncio.Event()

    async def trial(case):
        if case == 0:
            await last_has_run.wait()
        elif case == 9:
            last_has_run.set()
        return case

    assert asyncio.run(results(range(10), trial, 2)) == list(range(10))


@pytest.mark.parametrize("concurrency", [1, 3])
def test_no_more_trials_run_at_once_than_allowed(concurrency):
    running = set()

    async def trial(case):
        running.add(case)
        at_once = len(running)
        for _ in range(case % 4 + 1):
            await asyncio.sleep(0)
        running.remove(case)
        return at_once

    assert max(asyncio.run(results(range(20), trial, concurrency))) == concurrency
