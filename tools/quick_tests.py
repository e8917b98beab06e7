"""A pytest plugin for `make mutate`, which keeps slow tests out: a surviving mutant runs every test that reaches it."""

import gc
import json
import os
import time
from collections.abc import Generator
from pathlib import Path
from typing import Any

import pytest

_LONGEST_SECONDS = float(os.environ["LONGEST_TEST_SECONDS"])
_RECORD = Path(os.environ["TEST_SECONDS"])
# Processor time by test, with that of its fixtures.
_seconds: dict[str, float] = json.loads(_RECORD.read_bytes()) if _RECORD.exists() else {}
_fixture_seconds: dict[str, float] = {}


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--time-new-tests", action="store_true", help="Run the tests that have no recorded time.")


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    if config.getoption("--time-new-tests"):
        items[:] = [item for item in items if item.nodeid not in _seconds]
    else:
        items[:] = [item for item in items if _seconds.get(item.nodeid, 0) <= _LONGEST_SECONDS]


@pytest.hookimpl(wrapper=True)
def pytest_fixture_setup(fixturedef: Any) -> Generator[None, Any, Any]:
    start = time.process_time()
    value = yield
    _fixture_seconds[fixturedef.argname] = time.process_time() - start
    return value


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: pytest.Function) -> Generator[None, Any, Any]:
    start = time.process_time()
    outcome = yield
    fixtures = sum(_fixture_seconds.get(name, 0) for name in item.fixturenames)
    _seconds[item.nodeid] = time.process_time() - start + fixtures
    return outcome


def pytest_sessionfinish(session: pytest.Session) -> None:
    if session.config.getoption("--time-new-tests"):
        _RECORD.write_text(json.dumps(_seconds), encoding="utf-8")
    # Each mutant is a fork of this process, where a collection would copy all of its memory.
    gc.freeze()
