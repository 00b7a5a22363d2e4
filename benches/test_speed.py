"""Every job of `cracklife bench` under pytest-benchmark. `conftest.py` prints the ratios."""

import pytest

from cracklife._tools.bench import jobs
from cracklife._tools.bench.timing import time_job

pytestmark = pytest.mark.filterwarnings("ignore::cracklife.ModelWarning")

CASES = [(job, points) for job in jobs() for points in (*job.fewer, job.points)]


@pytest.mark.parametrize(("job", "points"), CASES, ids=lambda x: getattr(x, "name", x))
def test_speed(job, points, benchmark, ratios, skipped):
    rows = time_job(job, points, 2, skipped.append)
    if not rows:
        pytest.skip(skipped[-1].reason)
    benchmark(job.build(points)[0])
    benchmark.extra_info.update({row.peer: row.ratio for row in rows})
    ratios.extend(rows)
    assert [row for row in rows if not row.agrees] == []
