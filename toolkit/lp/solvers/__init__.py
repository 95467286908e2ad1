"""The exact simplex method, and the float solver that suggests its bases."""
