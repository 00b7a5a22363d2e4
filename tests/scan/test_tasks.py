import itertools

import pytest

import cracklife as cl
from cracklife._base.errors import warn
from cracklife._base.tasks import run_tasks


def square(x):
    warn("squared")
    if x == 50:
        raise cl.InputError("fifty")
    return x * x


@pytest.mark.parametrize("threads", [1, 3])
def test_results_keep_their_order_and_warn_once(threads):
    results = run_tasks(square, itertools.count(), threads=threads)
    with pytest.warns(cl.ModelWarning, match="squared") as caught:
        assert list(itertools.islice(results, 50)) == [x * x for x in range(50)]
    assert len(caught) == 1
    with pytest.raises(cl.InputError, match="fifty"):
        next(results)
