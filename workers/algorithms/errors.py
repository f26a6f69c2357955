"""The one error of an algorithm whose message is written for the user. Any other is a fault of the caller."""


class TooLargeError(ValueError):
    """The data has more edges or ids than the kernels' 32-bit indices can number."""
