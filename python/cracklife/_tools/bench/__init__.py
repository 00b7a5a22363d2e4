"""Speed and accuracy against peers. `cracklife bench` and `benches/` run the same jobs."""

from . import (
    embedding,
    finite_elements,
    gradients,
    maps,
    packages,
    published,
    rates,
    risk,
    specimens,
    transient,
)
from .job import Job


def jobs() -> list[Job]:
    mapped = maps.JOBS + transient.JOBS + gradients.JOBS
    closed_forms = rates.JOBS + published.JOBS + specimens.JOBS + risk.JOBS
    return mapped + closed_forms + packages.JOBS + finite_elements.JOBS + embedding.JOBS
