"""The best among plans that tie: even loads, or few moves.

Imports bounds and sweeps.
"""
