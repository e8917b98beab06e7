import pytest

from support.authority import holder, time_keeper


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    return holder(tmp_path_factory.mktemp("keys"), "Example firm", authority=True, valid=(-5000, 5000))


@pytest.fixture(scope="module")
def keeper(root):
    return time_keeper(root)
