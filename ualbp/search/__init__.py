"""The anytime exact search, and the smoothing and rebalancing built on it."""
