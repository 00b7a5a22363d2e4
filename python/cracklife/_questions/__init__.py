"""The questions that users ask of a part and a material."""

from .._base.pickling import old_names

# Old pickles look here for classes that have moved.
__getattr__ = old_names(__name__)
