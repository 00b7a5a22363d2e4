"""Why a life ends."""

from enum import IntEnum


class Stop(IntEnum):
    """Why a life ends."""

    FINAL_LENGTH = 0
    FRACTURE = 1
    RUPTURE = 2
    #: The life is infinite.
    NO_GROWTH = 3
    #: The crack left the model's range. It may grow on, unless an unchecked end comes first.
    MODEL_LIMIT = 4
    INVALID = 5
