"""Laws of creep, rupture and crack growth, and the shipped alloys."""

from .._base.pickling import old_names

# Old pickles look here for classes that have moved.
__getattr__ = old_names(__name__)
