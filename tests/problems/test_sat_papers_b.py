"""One slip costs only its own marks, though the candidate takes it into a later box by their own route."""

import pytest
from tests.problems.test_other_routes import marked

from cribwright import load_problem, reference

# A problem, a wrong answer to its reference variant, and what follows from that, worked by hand.
CARRIED = [
    # At 150 rad/s, r'' is 40 mm. With r = 30 mm the pitch curve's radius is -90 mm, and the cam's -100 mm.
    ("roller-follower-cam", {"peak_acceleration": 900}, {"rise_start_reduced_radius": 100 / 9}),
    # Here r'' is 5 mm, so those radii are 36 mm and 26 mm.
    (
        "roller-follower-cam",
        {"peak_acceleration_formula": "L*omega^2/2"},
        {"rise_start_reduced_radius": 260 / 36},
    ),
    # mV/T is 2250 N, and C is 300 N.
    ("flywheel-hybrid", {"force": 2250}, {"energy_formula": "m*V^2/2", "energy": 168.75}),
    ("flywheel-hybrid", {"force": 1950}, {"energy_formula": "m*V^2/2 - C*V*T/2", "energy": 146.25}),
    # The angle is 60 degrees.
    (
        "toroidal-drive",
        {"roller_speed_ratio": 1},
        {"spin_ratio_formula": "sin(alpha) - cos(alpha)", "spin_ratio": 0.366},
    ),
    (
        "toroidal-drive",
        {"roller_speed_ratio": 0.5},
        {"spin_ratio_formula": "sin(alpha) - cos(alpha) + cos(alpha)^2"},
    ),
    (
        "toroidal-drive",
        {"roller_speed_ratio": 1.732},
        {"spin_ratio_formula": "sin(alpha)*(1 - 2*cos(alpha))/(1 - cos(alpha))"},
    ),
    # R is taken as 20/70 in place of 70/20, and k is -0.2.
    (
        "epicyclic-efficiency",
        {"carrier_torque_ratio": -9 / 7},
        {"annulus_torque_ratio": 2 / 7, "speed_ratio": 15 / 11},
    ),
    # G is 0.2701 at H = 3, 0.3963 at 3.5, 0.5314 at 4 and 0.8149 at 5. G' is 0.405 for this length.
    ("finite-thrust-pad", {"breadth": 20}, {"new_film_ratio": 3.5 + 0.5 * 0.0087 / 0.1351}),
    # G' is 0.6912 for this taper.
    ("finite-thrust-pad", {"taper_height": 21}, {"new_film_ratio": 4 + 0.1598 / 0.2835}),
]
# These do not follow from the answers before them.
INCORRECT = [
    ("roller-follower-cam", {"peak_acceleration": 900}, {"rise_start_reduced_radius": 260 / 36}),
    ("flywheel-hybrid", {"force": 2550}, {"energy_formula": "m*V^2/2"}),
    ("flywheel-hybrid", {"force": 3000}, {"energy_formula": "m*V^2/2"}),
    ("toroidal-drive", {"roller_speed_ratio": 0.577}, {"spin_ratio_formula": "sin(alpha) - cos(alpha)"}),
    ("toroidal-drive", {"roller_speed_ratio": 0.5}, {"spin_ratio_formula": "sin(alpha) - cos(alpha)"}),
    ("epicyclic-efficiency", {"carrier_torque_ratio": -9 / 7}, {"speed_ratio": 9 / 7}),
    ("finite-thrust-pad", {"breadth": 20}, {"new_film_ratio": 5.5}),
    ("finite-thrust-pad", {"breadth": 1595}, {"new_film_ratio": 5.5}),
]


@pytest.mark.parametrize(("id", "wrong", "following"), CARRIED)
def test_what_follows_from_a_slip_is_carried(id, wrong, following):
    boxes = marked(id, wrong | following)
    for name in following:
        assert boxes[name].verdict == "carried", boxes[name].reason
        assert set(boxes[name].began) == {boxes[x].label for x in wrong}


@pytest.mark.parametrize(("id", "earlier", "later"), INCORRECT)
def test_a_fresh_error_is_incorrect(id, earlier, later):
    boxes = marked(id, earlier | later)
    assert [boxes[name].verdict for name in later] == ["incorrect"]


@pytest.mark.parametrize("id", sorted({id for id, *_ in CARRIED}))
def test_every_route_leads_to_the_key(id):
    reference(load_problem(id)).check_routes()
