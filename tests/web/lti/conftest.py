import pytest
from tests.cli.desk import Desk
from tests.web.lti.course import ROSTER, Course, served
from tests.web.lti.lms import Platform, key_pair
from tests.web.samples import Room

from cribwright.exchange.lti import keys


@pytest.fixture
def bare_course(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(keys, "new_private_key", lambda: key_pair("tool")[0])
    desk, platform = Desk(tmp_path), Platform()
    room = Room(desk.start(candidates=ROSTER, top="spares = 1"))
    with room.sitting, served(platform.app) as port:
        platform.address = f"http://127.0.0.1:{port}"
        yield Course(desk, room, platform)
        platform.unstuck.set()


@pytest.fixture
def course(bare_course):
    """With the tool's key pasted in, and the activity linked."""
    course = bare_course
    course.install("http://localhost")
    course.platform.get_registration().set_tool_key_set(course.room.client.get("/lti/keys").json)
    course.launch("9")
    course.run("link", 1)
    return course
