"""Build the manual with `sphinx-build docs docs/_build`, after `pip install ".[docs]"`."""

import re
from importlib import import_module
from pathlib import Path

import cracklife

project = "cracklife"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
exclude_patterns = ["_build"]
myst_heading_anchors = 3
myst_enable_extensions = ["dollarmath"]
autodoc_member_order = "bysource"
autodoc_typehints = "none"

# A class carries its public module's name, for pickles. autodoc reads the comments on its fields
# from that module's source, so here it gets back the name of the module that defines it.
for path in (root := Path(cracklife.__path__[0])).rglob("*.py"):
    module = ".".join((root.name, *path.relative_to(root).with_suffix("").parts))
    if "_tools" not in module and "jit" not in module:
        for name in re.findall(r"^class (\w+)", path.read_text(encoding="utf-8"), re.M):
            getattr(import_module(module), name).__module__ = module
