import pytest

from cracklife._tools.bench.report import skips, table

_ROWS, _SKIPPED = [], []


@pytest.fixture
def ratios():
    return _ROWS


@pytest.fixture
def skipped():
    return _SKIPPED


def pytest_terminal_summary(terminalreporter):
    if _ROWS:
        terminalreporter.section("ratios: the peer's time over ours")
        terminalreporter.write_line(table(_ROWS))
        terminalreporter.write_line(skips(_SKIPPED))
