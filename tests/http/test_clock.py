"""The compiler tells the time by the request's clock."""

import time

import pytest

SOURCE = '#include <stdio.h>\nint main(void) { puts(__DATE__ "|" __TIME__ "|" __TIMESTAMP__); }'


@pytest.mark.parametrize("clock", [0, 951868799, 1709164800, 1798761599, 4107542400])
def test_date_macros(daemon, clock):
    expected = time.strftime("%b %e %Y|%T|%a %b %e %T %Y\n", time.gmtime(clock))
    assert daemon.post("/run", {"source": SOURCE, "clock": clock}).json["stdout"] == expected
