"""Every job of `cracklife bench` under pytest-benchmark. `conftest.py` prints the ratios."""

import pytest

from cracklife._tools.bench import jobs
from cracklife._tools.bench.timing import time_job

pytestmark = pytest.mark.filterwarnings("ignore::cracklife.ModelWarning")


@pytest.mark.parametrize("job", jobs(), ids=lambda job: job.name)
def test_speed(job, benchmark, ratios):
    benchmark(job.build(job.points)[0])
    rows = time_job(job, job.points, seconds=2)
    benchmark.extra_info.update({row.peer: row.ratio for row in rows})
    ratios.extend(rows)
    assert [row for row in rows if not row.agrees] == []
