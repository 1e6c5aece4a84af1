"""Candidates reach an answer by routes that the crib does not take, and keep their marks on those too."""

import math

import pytest

from cribwright import load_problem, reference
from cribwright.marker.sitting.mark_question import mark_question

# A problem, a wrong answer to its reference variant, and what follows from that, worked by hand.
CARRIED = [
    # h*/h0 is 12/11 and the peak pressure 8.878 MPa, which goes as drag over push.
    ("taper-land-pad", {"flow_formula": "U*h/2 - G*h^3/(6*eta)"}, {"peak_pressure": 8.878 / 2}),
    ("taper-land-pad", {"flow_formula": "U*h/3 - G*h^2/(12*eta)"}, {"flow_coefficient": 4 / 11}),
    # B is 15.95 mm, and with one more power of B it is the root of 0.01595 m.
    ("finite-thrust-pad", {"load_number_formula": "W*h_0^2/(eta*U*L*B^3)"}, {"breadth": 126.3}),
    ("finite-thrust-pad", {"pressure_scale_formula": "eta*U*B^2/h_0^2"}, {"breadth": 126.3}),
    ("finite-thrust-pad", {"taper_height": 40, "new_film_ratio": 5}, {"new_film": 10, "film_factor": 2 / 3}),
    (
        "toroidal-drive",
        {"spin_arm_formula": "a*I_M*I_F", "pole_offset": 0.7, "moment_integral": 0.4},
        {"loss_coefficient": 4 / math.sqrt(3) * (0.7 + 0.3)},
    ),
    ("toroidal-drive", {"normal_force": 2000, "contact_radius": 0.5}, {"peak_pressure": 12 / math.pi}),
    # U is 225 kJ. The stress is 500 MPa in steel, and 450 MPa in the less dense titanium alloy.
    ("flywheel-hybrid", {"energy_density_formula": "sigma/k"}, {"flywheel_volume": 225}),
    ("flywheel-hybrid", {"energy_density_formula": "sigma/(4*k*rho)"}, {"smaller": "yes"}),
    ("flywheel-hybrid", {"specific_energy_formula": "sigma/(4*k)"}, {"lighter": "no"}),
    ("flywheel-hybrid", {"peak_power": 30}, {"energy": 150}),
    (
        "contact-scaling",
        {"approach_formula": "3*pi*R*p_bar^2/(4*E_star^2)"},
        {"indentation_coefficient": 2.356},
    ),
    (
        "compound-epicyclic",
        {"torque_ratio_formula": "1/alpha"},
        {"lossy_torque_ratio_fixed_formula": "eta/alpha", "lossy_torque_ratio_fixed": 2.85},
    ),
    ("cutter-power-matching", {"speed": 50}, {"torque": 60 - 0.2 * 50}),
    ("cutter-power-matching", {"critical_depth": 10}, {"critical_speed": 4000 / 30}),
    ("electric-bicycle", {"load_coefficient": 0.2}, {"least_effort": 100 * 0.2 * (5 / 1.05) ** 3 / 202.5}),
    # At 7.5 rad/s the rider gives 202.5 W and the motor 225 W.
    ("electric-bicycle", {"assisted_power": 427.5}, {"assisted_gear": 855 ** (1 / 3) / (0.35 * 7.5)}),
    ("roller-follower-cam", {"least_spring_force": 45}, {"peak_force": 165}),
    (
        "roller-load-sharing",
        {"roller_radius_ratio_formula": "sin(2*pi/N)/(1 + sin(2*pi/N))"},
        {"many_roller_pressure_formula": "sqrt(2*W*E_star/(R_o*L))/pi"},
    ),
    # The base pitch is 2.952, first contact is 0.7253 along a line of 17.10, and so B is at 2.201.
    ("spur-gear-sizing", {"contact_ratio": 1.5}, {"radius_single": 2.201 * (1 - 2.201 / 17.10)}),
    # The wheel's load is 81.75 kN, on a width of 100 mm.
    ("wheel-rail-contact", {"line_half_width": 3}, {"line_pressure": 2 * 817.5 / (3 * math.pi)}),
    ("wheel-rail-contact", {"circle_radius": 5}, {"circle_pressure": 1.5 * 81750 / (25 * math.pi)}),
    ("wheel-rail-contact", {"circle_pressure": 1200}, {"ellipse_pressure": 1200 / 3 ** (1 / 3)}),
    ("wheel-rail-contact", {"other_rail_radius_ratio": 2}, {"other_rail_pressure_ratio": 0.25}),
    # The load on A rises from 8.381 kN to 9.6 kN, and 210 million revolutions are needed.
    ("bearing-selection", {"radial_life": 900}, {"radial_choice_combined_life": 900 * (8.381 / 9.6) ** 3}),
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
# No route can be recomputed from these.
FOR_REVIEW = [
    # This is zero at 60 degrees, but for binary rounding.
    (
        "toroidal-drive",
        {"spin_ratio_formula": "sin(alpha) - cos(alpha)sin(alpha)/(1 - cos(alpha))"},
        {"spin_ratio": 0},
    ),
    ("bearing-selection", {"radial_choice_combined_life": 600}, {"combined_choice": "6309"}),
    ("taper-land-pad", {"flow_formula": "U*h/2 - G*h^2/(12*eta)"}, {"peak_pressure": 3}),
    ("taper-land-pad", {"flow_formula": "U*h/2 - G*h^2/(12*eta)"}, {"h_star_ratio_formula": "H*f"}),
    ("finite-thrust-pad", {"load_number_formula": "1 + W*h_0^2/(eta*U*L*B^2)"}, {"breadth": 40}),
    (
        "roller-load-sharing",
        {"roller_radius_ratio_formula": "1/N^2"},
        {"many_roller_pressure_formula": "W*n"},
    ),
    ("contact-scaling", {"approach_formula": "R*(("}, {"indentation_coefficient": 2}),
    ("wheel-rail-contact", {"circle_radius": "5 or 6"}, {"circle_pressure": 1561}),
]


def marked(id, answers, settings=None, **options):
    variant = reference(load_problem(id), settings=settings)
    labels = {key.box.name: key.box.label(1) for key in variant.keys}
    typed = {labels[name]: x if isinstance(x, str) else f"{x:.4g}" for name, x in answers.items()}
    boxes = mark_question(variant.problem, variant.inputs, variant.keys, typed, **options).boxes
    return {box.key.box.name: box for box in boxes}


@pytest.mark.parametrize(("id", "wrong", "following"), CARRIED)
def test_an_answer_by_another_route_is_carried_from_its_source(id, wrong, following):
    boxes = marked(id, wrong | following)
    for name in following:
        assert boxes[name].verdict == "carried", boxes[name].reason
        assert boxes[name].began and set(boxes[name].began) <= {boxes[x].label for x in wrong}


@pytest.mark.parametrize(("id", "wrong", "following"), CARRIED)
def test_a_number_that_follows_by_no_route_is_incorrect(id, wrong, following):
    for name, value in following.items():
        if not isinstance(value, str):
            assert marked(id, wrong | {name: 1.37 * value}, infer_slips=False)[name].verdict == "incorrect"


@pytest.mark.parametrize(("id", "earlier", "later"), INCORRECT)
def test_a_fresh_error_is_incorrect(id, earlier, later):
    boxes = marked(id, earlier | later)
    assert [boxes[name].verdict for name in later] == ["incorrect"]


@pytest.mark.parametrize(("id", "wrong", "following"), FOR_REVIEW)
def test_what_cannot_be_recomputed_goes_to_review(id, wrong, following):
    boxes = marked(id, wrong | following)
    assert [boxes[name].verdict for name in following] == ["review"]


@pytest.mark.parametrize("id", sorted({id for id, *_ in CARRIED}))
def test_every_route_leads_to_the_key(id):
    reference(load_problem(id)).check_routes()
