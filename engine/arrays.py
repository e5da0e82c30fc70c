"""The arrays that kernels work on."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Bits = NDArray[np.uint8]  # a grid's arrows, indexed [y, x]
Array = NDArray[Any]  # a kernel's buffer; its dtype is set where it is allocated

NONE = -1  # in place of an index of any kind


def status_of(*fields: str) -> np.dtype[Any]:
    """The dtype for numbers that a kernel keeps between calls. They are read as `status[0].field`."""
    return np.dtype([(field, np.int64) for field in fields])
