"""Plans for people: text, pictures, a web page and a workbook."""
