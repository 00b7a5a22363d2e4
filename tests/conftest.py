import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def data():
    """The folder of public records and tables, which the project does not ship."""
    folder = os.environ.get("CRACKLIFE_TEST_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("CRACKLIFE_TEST_DATA does not name the folder of public test data")
    return Path(folder)


@pytest.fixture(scope="session")
def client():
    """A Dask cluster of two worker processes on this machine. A killed worker is started again."""
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    # Even without a dashboard the scheduler serves HTTP, and each pytest process has a cluster.
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        distributed.Client(cluster) as connected,
    ):
        yield connected
