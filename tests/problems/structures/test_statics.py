import numpy as np
import pytest

from cribwright import draw, load_problem


@pytest.mark.parametrize("seed", range(5))
def test_the_forces_on_the_end_of_the_boom_balance(seed):
    variant = draw(load_problem("boom-and-cables"), seed)
    L, b, c, h, W = map(variant.inputs.get, ("length", "first_offset", "second_offset", "height", "load"))
    to_b, to_c = (np.array(x) / np.linalg.norm(x) for x in ((b, -L, h), (-c, -L, h)))
    forces = np.linalg.solve(np.transpose([to_b, to_c, (0, 1, 0)]), (0, 0, W))
    assert [variant.values[name] for name in ("tension_b", "tension_c", "thrust")] == pytest.approx(forces)
    assert variant.values["direction"] == pytest.approx(to_b)
    assert variant.values["moment"] == pytest.approx(np.cross((0, L, 0), to_b))


def test_the_truss_agrees_with_the_equilibrium_of_all_its_joints():
    members, struts = ["AB", "BC", "AD", "BD", "BE", "CE", "DE"], set()
    for seed in range(12):
        variant = draw(load_problem("warren-truss"), seed)
        a, h, W, P = map(variant.inputs.get, ("half_bay", "height", "load", "side_load"))
        places = np.array([(0, 0), (2 * a, 0), (4 * a, 0), (a, h), (3 * a, h)])
        pulls, loads = np.zeros((5, 2, 10)), np.zeros((5, 2))
        for column, member in enumerate(members):
            i, j = map("ABCDE".index, member)
            pulls[i, :, column] = (places[j] - places[i]) / np.linalg.norm(places[j] - places[i])
            pulls[j, :, column] = -pulls[i, :, column]
        pulls[0, 0, 7] = pulls[0, 1, 8] = pulls[2, 1, 9] = 1
        loads[1, 1], loads[3, 0] = -W, P
        solved = np.linalg.solve(pulls.reshape(10, 10), -loads.ravel())
        force = dict(zip(members, solved, strict=False))
        found = [variant.values[name] for name in ("reaction", "top_force", "left_force", "inner_force")]
        assert found == pytest.approx([solved[-1], force["DE"], force["AD"], force["BD"]])
        assert set(variant.values["struts"].split("; ")) == {
            member for member in members if force[member] < 0
        }
        struts.add(variant.values["struts"])
    assert len(struts) == 2
