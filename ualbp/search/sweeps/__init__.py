"""Do so many stations of this capacity suffice? Sweeps find a plan, or prove that there is none.

Imports bounds, network and the clock.
"""
