"""The order in which the pictures of a proof add their parts."""

from enum import IntEnum


class Stage(IntEnum):
    """How much of the argument a picture of the ball shows. Each stage adds to the one before."""

    BALL = 0
    Z = 1
    LAYERS = 2
    ALTERNATING = 3
    SKINNY = 4
