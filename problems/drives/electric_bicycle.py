"""After Cambridge Engineering Tripos 3C8, 2021, question 3."""

from cribwright import Expr, Working, asin, between, one_of, problem, quantity, sqrt
from cribwright.figures.drives import assisted_operating_point, rider_and_motor, rider_operating_points
from cribwright.mechanics.drives import AssistedRider

BY_EYE = 0.03  # for a speed or a power: about half a division of the chart
TORQUE_BY_EYE = 0.02  # the scale of torque is finer
CHARTED = 0.05  # the tolerance on an answer that rests on the chart


@problem("electric-bicycle", title="An electric bicycle", topics=["power matching"])
def working(w: Working) -> None:
    k = w.given("drag", "k", between(0.3, 0.6, step=0.05), "N s^2/m^2", reference=0.5)
    R = w.given("wheel_radius", "R", one_of(0.3, 0.33, 0.35), "m", reference=0.35)
    G = w.given("gear", "G", between(2, 4, step=0.2), reference=3)
    m = w.given("mass", "m", between(75, 120, step=5), "kg", reference=100)
    g = w.given("gravity", "g", 9.81, "m/s^2")
    T0 = w.given("stall_torque", "T_0", between(44, 68, step=2), "N m", reference=54)
    w0 = w.given("free_speed", r"\omega_0", between(13, 17), "rad/s", reference=15)
    Tm = w.given("motor_torque", "T_m", between(20, 40, step=2), "N m", reference=30)
    Pm = w.given("motor_power", "P_m", between(0.4 * Tm * w0, 0.85 * Tm * w0, step=10), "W", reference=300)
    V = w.given("cruise_speed", "V_c", between(4, 6, step=0.5), "m/s", reference=5)
    w.require(Pm / Tm < w0, "the rider must be able to reach the motor's corner speed")
    w.prefer(abs(G * R / quantity(1, "m") - 1) > 0.07, "one number must not pass for both speeds")
    bicycle = AssistedRider(T0, w0, Tm, Pm)

    w.text(r"""A bicycle and its rider have a total mass {{ mass= }}. At a road speed $V$ the resistance to
        motion is $kV^2$, where {{ drag= }}. The wheels have a radius {{ wheel_radius= }}. The crank turns at
        an angular speed $\omega$ and the wheels at $G\omega$, where $G$ is the gear ratio. Neglect losses in
        the drive, and take {{ gravity= }}.

        {{ curves }} shows the torque that the rider gives at the crank. Each characteristic is a straight
        line, and at any speed the torque is proportional to the effort. The figure also shows the torque
        that an electric motor can add at the crank: a constant torque up to a corner, and a constant power
        beyond it. The motor is switched off until part (d).

        Where you need the speed at a peak of power, calculate it: a peak is too flat to place by eye.""")
    w.figure(
        "curves",
        rider_and_motor(bicycle),
        "Torque against crank speed for the rider and for the motor.",
        description="""At full effort the rider's torque falls in a straight line from {{ stall_torque }} at
            rest to zero at {{ free_speed }}. The motor gives {{ motor_torque }} until its power reaches
            {{ motor_power }}, and that power at higher speeds.""",
        shows=[T0, w0, Tm, Pm],
    )

    with w.part("The bicycle is ridden at a steady speed on a level road, with {{ gear= }}."):
        with w.part(r"""The torque needed at the crank is $T = c\omega^2$. Find an expression for $c$, and
            its value."""):
            omega = w.symbol(r"\omega", "rad/s")
            road = w.step("road_speed", "V", G * R * omega, why=r"The wheels turn at $G\omega$, so")
            w.why(r"The power at the crank, $T\omega$, equals the resistance times the road speed:")
            T = w.step("load_torque", "T", k * road**2 * road / omega, tidy=k * (G * R) ** 3 * omega**2)
            c = w.step("load_coefficient", "c", T / omega**2, "N m s^2", tidy=k * (G * R) ** 3)
            w.mistake(
                "The gear ratio is cubed too: twice in the resistance, and once in the torque.",
                k * G * R**3,
                marks=1,
            )
            w.mistake(
                r"$k(GR\omega)^2$ is the force at the road. Multiply by $GR$ for the torque.",
                k * (G * R) ** 2,
                marks=1,
            )
            w.mistake(r"The wheels turn faster than the crank: $V = GR\omega$.", k * (R / G) ** 3, marks=1)
            w.symbolic(c, in_terms_of=[k, G, R], marks=2, value_marks=1)

        with w.part("Find the crank speed and the road speed that the rider reaches at full effort."):
            w.note("""In {{ curves }} the line for full effort runs from {{ stall_torque= }} at rest to zero
                at {{ free_speed= }}.""")
            w.why("The speed is steady where the load line crosses it:")
            w.equation(c * omega**2, T0 * (1 - omega / w0))
            w.why("Plot the load line ({{ overlay }}, point A), or take the positive root:")
            top = w.step("top_crank_speed", r"\omega_A", crossing(c, T0, w0), "rad/s", accuracy=BY_EYE)
            w.answer(top, marks=2, caption="Crank speed", tolerance=CHARTED)
            w.mistake("Use the line for full effort, not that for 75%.", crossing(c, 0.75 * T0, w0), marks=1)
            fastest = w.step("top_speed", "V_A", G * R * top, "m/s")
            w.answer(fastest, marks=1, caption="Road speed", tolerance=CHARTED)
            w.require(fastest > V, "the rider must be able to cruise")

    with w.part("""The rider climbs a hill at a steady {{ cruise_speed= }}, in the same gear and at full
        effort. Find the torque at the crank that is left for climbing once the resistance is overcome, and
        the angle to the horizontal of the steepest hill that can be climbed at this speed."""):
        cruise = w.step("cruise_crank_speed", r"\omega_c", V / (G * R), "rad/s")
        drag = w.step("cruise_torque", "T_c", c * cruise**2, "N m", why="The resistance takes")
        w.why("At this speed the rider gives, from the chart or its equation,")
        rider = w.step("rider_torque", "T_r", T0 * (1 - cruise / w0), "N m", accuracy=TORQUE_BY_EYE)
        spare = w.step("spare_torque", r"\Delta T", rider - drag, "N m")
        w.mistake("The resistance still acts on the hill: take its torque from the rider's.", rider)
        w.prefer(spare > 0.45 * rider, "the spare torque must be large enough to read")
        w.answer(spare, marks=2, caption="Torque left for climbing", tolerance=CHARTED)
        w.why(r"At the road this is a force $\Delta T/(GR)$, which balances $mg\sin\alpha$:")
        slope = w.step("slope", r"\alpha", asin(spare / (G * R * m * g)), "deg")
        w.answer(slope, marks=2, caption="Steepest hill", tolerance=CHARTED)
        w.mistake(
            "The torque at the wheel is the crank's divided by $G$.", asin(spare / (R * m * g)), marks=1
        )

    with w.part("""The gear ratio may now take any value. Find the least effort, as a percentage of full
        effort, with which the rider can hold {{ cruise_speed }} on the level, and the ratio that is
        needed."""):
        P = w.step("cruise_power", "P_c", k * V**3, "W", why="Whatever the gear, the power needed is")
        w.why(r"""At any effort the rider's power is proportional to $\omega(1 - \omega/\omega_0)$. It is
            greatest half way along the line, at B in {{ overlay }}:""")
        best = w.step("rider_best_speed", r"\omega_B", w0 / 2, "rad/s", accuracy=BY_EYE)
        w.why("There full effort would give")
        most = w.step("rider_power", "P_r", T0 * w0 / 4, "W", accuracy=BY_EYE)
        effort = w.step("least_effort", "e", P / most, "%")
        w.answer(effort, marks=2, tolerance=CHARTED, routes=lambda: [drag * cruise / most])
        w.mistake("That is the effort in the old gear. Choose a better one.", drag / rider)
        gear = w.step("least_effort_gear", "G_B", V / (R * best))
        w.answer(gear, marks=1, caption="Gear ratio", tolerance=CHARTED)
        w.mistake("$G$ is the wheels' speed over the crank's, not the reverse.", 1 / gear)
        in_gear = w.step("effort_in_gear", "e_G", drag / rider, "%", why="The old gear would need")
        w.prefer(in_gear > 1.06 * effort, "changing gear must be worth while")
        w.sketch(
            "overlay",
            rider_operating_points(bicycle, c, top, cruise, P),
            """The load line meets full effort at A. The curve of the power needed to cruise just touches
            the line of least effort at B.""",
        )

    with w.part("""The motor is switched on, the rider gives full effort, and the gear ratio may again take
        any value. Find the greatest power that rider and motor can give together, the greatest steady speed
        on the level, and the ratio that gives it."""):
        w.sketch(
            "summed",
            assisted_operating_point(bicycle),
            "The summed torque touches its highest curve of constant power at D.",
        )
        w.note("""Rider and motor turn the same crank, so add their torques at each speed ({{ summed }}).
            The top speed needs the most *power*, not the most torque. The motor gives {{ motor_torque= }}
            up to a corner, and {{ motor_power= }} beyond it.""")
        corner = w.step("corner_speed", r"\omega_m", Pm / Tm, "rad/s", why="The corner is at")
        w.why(r"Below it the power is $(T_0 + T_m - T_0\omega/\omega_0)\,\omega$, which rises until")
        summit = w.step("summit_speed", r"\omega_s", w0 * (T0 + Tm) / (2 * T0), "rad/s")
        speed: Expr
        if corner > summit:
            speed, reason = summit, "That is below the corner, and beyond the corner the power only falls:"
        elif corner < w0 / 2:
            speed, reason = w0 / 2, "The corner comes first, but the rider's power goes on rising until"
        else:
            speed = corner
            reason = r"""So the power rises all the way to the corner. Beyond it the motor's power is fixed
                and the rider's, past $\omega_B$, is falling. The peak is at the corner:"""
        peak = w.step("assisted_crank_speed", r"\omega_D", speed, "rad/s", accuracy=BY_EYE, why=reason)
        together = T0 * (1 - peak / w0) * peak + (Pm if peak > corner else Tm * peak)
        power = w.step("assisted_power", "P", together, "W", accuracy=TORQUE_BY_EYE)
        w.mistake("That is the motor alone. The rider is still pedalling: add the two torques.", Pm)
        w.answer(power, marks=2, caption="Greatest power", tolerance=CHARTED)
        assisted = w.step("assisted_speed", "V_D", (power / k) ** (1 / 3), "m/s", why="Since $P = kV^3$,")
        w.answer(assisted, marks=1, caption="Greatest speed")
        ratio = w.step("assisted_gear", "G_D", assisted / (R * peak))
        w.answer(
            ratio,
            marks=1,
            caption="Gear ratio",
            tolerance=CHARTED,
            routes=lambda: [assisted / (R * own_peak(bicycle, power, peak, corner, summit, w0 / 2))],
        )
        w.mistake("The old gear does not put the crank at the speed of greatest power.", G)
        w.prefer(abs(G / ratio - 1) > 0.09, "the best gear must differ from the old one")

    with w.part("""The motor could instead drive the hub of either wheel, or be joined to the crank through
        an epicyclic gear. Discuss the merits of these arrangements."""):
        w.written(
            "motor_position",
            [
                "A motor in either wheel is simple, and leaves the chain and gears as they are.",
                "But the road speed then fixes the motor's speed, often far from its best operating point.",
                "An epicyclic lets motor and rider turn at different speeds, so both can be well matched.",
            ],
            model="""A hub motor is simple, and leaves the chain and gears as they are. But the road speed
                then fixes its speed, so on a hill it runs slowly, far from its best operating point. An
                epicyclic at the crank is more complex, but lets motor and rider turn at different speeds, so
                that both can be matched to the load.""",
        )


def crossing(c: Expr, stall: Expr, free: Expr) -> Expr:
    """Where the load line meets the rider's."""
    return (sqrt((stall / free) ** 2 + 4 * c * stall) - stall / free) / (2 * c)


def own_peak(bicycle: AssistedRider, power: Expr, peak: Expr, *others: Expr) -> Expr:
    """A wrong power may show that the candidate put the peak at another of the likely speeds."""
    fits = [(abs(bicycle.torque(float(x)) * float(x) / float(power) - 1), x) for x in (peak, *others)]
    misfit, likeliest = min(fits, key=lambda fit: fit[0])
    return likeliest if misfit < BY_EYE else peak
