"""The generic bidirectional assigner, what it shows to a priority rule, and the clock.

Imports network and what that does. It knows no rule by name.
"""
