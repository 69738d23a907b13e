"""Precedence in its forms, and signs of some that was overlooked. ``arcs`` joins them."""
