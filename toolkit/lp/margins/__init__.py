"""The margin c(P, w) of Definition 16, and its three exact searches."""
