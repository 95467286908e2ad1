"""The matrix A itself, and families of sets."""
