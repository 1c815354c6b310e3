"""Plans and back-tests as text, pages, workbooks and JSON."""
