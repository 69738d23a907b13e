"""Plans for people: text, pictures, a web page and a workbook.

Imports solver and what that does. matplotlib and openpyxl are loaded only when needed.
"""
