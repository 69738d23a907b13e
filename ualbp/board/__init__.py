"""The line in a browser: a board whose cards can be moved. Only its command is public.

``state`` is the board and its edits, ``job`` a search in the background, ``session`` the history
of both, and ``view`` what the page is told. ``guard``, ``routes`` and ``server`` need the extra
``board``. The page, in ``static``, knows no rule of line balancing.
"""
