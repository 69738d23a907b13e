"""The generic bidirectional assigner, and what it shows to a priority rule."""
