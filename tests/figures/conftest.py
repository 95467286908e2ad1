from tests.pictures import rare_collections  # noqa: F401
