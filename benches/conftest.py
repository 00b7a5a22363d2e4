import pytest

from cracklife._tools.bench.report import table

_ROWS = []


@pytest.fixture
def ratios():
    return _ROWS


def pytest_terminal_summary(terminalreporter):
    if _ROWS:
        terminalreporter.section("ratios: the peer's time over ours")
        terminalreporter.write_line(table(_ROWS))
