"""What to search: statements, conjectures and measures."""
