def claim(case):
    return case.unique
