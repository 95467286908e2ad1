# These need mutmut, which only the dev extra installs.
collect_ignore = ["mutants.py", "trials.py"]
