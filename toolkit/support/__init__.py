"""Small helpers that know nothing of the paper: errors, exact numbers, phrases, HTML, files and progress."""
