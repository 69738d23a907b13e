"""What lines with workers add to the search: who fills a station, and levelling their loads.

Imports sweeps, on which it builds.
"""
