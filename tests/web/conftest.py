import pytest
from tests.exam.samples import Office
from tests.web.samples import Examiner, Room


@pytest.fixture
def office(tmp_path):
    office = Office(tmp_path)
    office.issue()
    return office


@pytest.fixture
def room(office):
    room = Room(office)
    with room.sitting:
        yield room


@pytest.fixture
def examiner(room):
    return Examiner(room)
