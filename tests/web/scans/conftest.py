import pytest
from tests.scan.samples import Hall


@pytest.fixture
def office(tmp_path):
    return Hall(tmp_path).build()
