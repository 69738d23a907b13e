"""The anytime exact search: bounds, sweeps (is there a plan?) and polish (the best among ties).

Imports network, and the assigner's clock.
"""
