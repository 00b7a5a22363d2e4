"""An HTML page that needs no other file. All text is escaped here, so it never becomes markup."""

import base64
import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape
from typing import Any

from .files import StrPath, write_text

PAGE_SUFFIXES = (".html", ".htm")

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 68em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; margin: .5em 0 }
th, td { text-align: left; vertical-align: top; padding: .15em 1.2em .15em 0 }
tr { border-bottom: 1px solid #ddd }
td { overflow-wrap: anywhere }
td:first-child { white-space: pre }
img { max-width: 100% }
pre { background: #f4f4f4; padding: 1em; white-space: pre-wrap }
"""


def _element(tag: str, value: object) -> str:
    if isinstance(value, float):
        value = f"{value:.0f}" if value.is_integer() else f"{value:.6g}"
    return f"<{tag}>{'' if value is None else escape(str(value))}</{tag}>"


class Page:
    def __init__(self, title: str) -> None:
        self._lines = ['<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">']
        self._lines += [_element("title", title), f"<style>{_STYLE}</style>\n</head>\n<body>"]
        self.add("h1", title)

    def add(self, tag: str, text: str) -> None:
        """A heading ("h2"), a paragraph ("p") or text that keeps its lines ("pre")."""
        self._lines.append(_element(tag, text))

    def items(self, items: Iterable[object]) -> None:
        self._lines += ["<ul>", *(_element("li", item) for item in items), "</ul>"]

    def table(self, rows: Iterable[Sequence[object]], headings: Sequence[str] = ()) -> None:
        def row(tag: str, cells: Sequence[object]) -> str:
            return f"<tr>{''.join(_element(tag, cell) for cell in cells)}</tr>" if cells else ""

        self._lines += ["<table>", row("th", headings), *(row("td", x) for x in rows), "</table>"]

    def figure(self, figure: Any, description: str, dpi: int) -> None:
        figure.savefig(png := io.BytesIO(), format="png", dpi=dpi)
        data = base64.b64encode(png.getvalue()).decode()
        self._lines.append(f'<img alt="{escape(description)}" src="data:image/png;base64,{data}">')

    @contextmanager
    def folded(self, summary: str) -> Iterator[None]:
        """What is added inside is hidden until the reader opens it."""
        self._lines.append(f"<details>{_element('summary', summary)}")
        yield
        self._lines.append("</details>")

    def save(self, path: StrPath) -> None:
        write_text(path, "\n".join([*self._lines, "</body>\n</html>\n"]))
