"""What knows nothing of the paper: shapes, layout, lettering, matplotlib and TikZ."""
