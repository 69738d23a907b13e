"""What one cell says: a word, a number, a time or a list of tasks.

Imports nothing from formats or table.
"""
