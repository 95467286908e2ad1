"""From bytes to lines, words and tables."""
