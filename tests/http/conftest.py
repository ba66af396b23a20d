import pytest
from contract import check_reply
from service import Daemon

# Every reply that any test gets has to be one that openapi.yaml describes.
Daemon.inspectors.append(check_reply)


@pytest.fixture(scope="session")
def daemon():
    """A daemon with the default settings, shared by the tests that need no other."""
    with Daemon() as running:
        yield running
