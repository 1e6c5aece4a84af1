import pytest
from tests.exam.samples import Office

from cribwright.exam.store.sitting import Sitting


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)


@pytest.fixture
def sitting(office):
    office.issue(top="spares = 2")
    with Sitting.open(office.folder) as opened:
        yield opened
