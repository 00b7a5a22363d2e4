"""Results as the rows of a table."""

from typing import Any, NamedTuple


class Row(NamedTuple):
    """One result: `key` names it in JSON, and `label` in the table."""

    key: str
    label: str
    value: Any
    unit: str = ""


def shown(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(shown, value)) or "none"
    if isinstance(value, float):
        return f"{value:.6g}"
    return "none" if value is None else str(value)
