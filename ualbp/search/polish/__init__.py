"""The best among plans that tie: even loads, or few moves.

Imports sweeps and what that does, the incumbent and the gap.
"""
