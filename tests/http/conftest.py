import pytest
from service import Daemon


@pytest.fixture(scope="session")
def daemon():
    """A daemon with the default settings, shared by the tests that need no other."""
    with Daemon() as running:
        yield running
