# It runs on import, and test_release.py gives it a folder to write in.
collect_ignore = ["script.py"]
