from cribwright import Working, between, one_of, problem


@problem("summing-amplifier", title="A summing amplifier", topics=["circuits"])
def working(w: Working) -> None:
    R1 = w.given("first_resistor", "R_1", one_of(4.7, 6.8, 10, 12), "kohm", reference=10)
    R2 = w.given("second_resistor", "R_2", one_of(15, 18, 22, 27), "kohm", reference=22)
    Rf = w.given("feedback", "R_f", one_of(33, 47, 56, 68, 82), "kohm", reference=47)
    v1 = w.given("first_input", "v_1", between(0.4, 1.5, step=0.1), "V", reference=1.2)
    v2 = w.given("second_input", "v_2", between(-1.5, -0.3, step=0.1), "V", reference=-0.5)
    Vs = w.given("limit", "V_s", one_of(10, 12, 13, 14), "V", reference=12)

    w.text(r"""The operational amplifier in {{ circuit }} is ideal, except that its output cannot go beyond
        $\pm V_s$, where {{ limit= }}.""")
    layout = """Inputs v1 and v2 feed the inverting input X through {{ first_resistor }} and
        {{ second_resistor }}, and {{ feedback }} joins X to the output. The other input is earthed."""
    w.figure("circuit", "summing_amplifier.svg", "The amplifier.", description=layout)

    with w.part(
        "Find an expression for $v_o$, and its value when {{ first_input= }} and {{ second_input= }}."
    ):
        w.note("The feedback holds X at the voltage of the other input, which is zero: a virtual earth.")
        w.why("No current enters the amplifier, so both input currents flow on through $R_f$:")
        vo = w.step("output", "v_o", -Rf * (v1 / R1 + v2 / R2), "V")
        w.symbolic(vo, in_terms_of=[v1, v2, R1, R2, Rf], marks=2, value_marks=2)
        w.mistake("The amplifier inverts, so the output has a minus sign.", Rf * (v1 / R1 + v2 / R2), marks=1)
        w.mistake("The gain from each input is $R_f$ over its own resistor.", -(v1 * R1 + v2 * R2) / Rf)
        w.require(-0.9 * Vs < vo < -0.1 * Vs, "the output must be clear of zero and of its limit")

    with w.part("With $v_2$ unchanged, over what range of $v_1$ is the amplifier linear?"):
        w.why("Rearrange for $v_1$, with the output at $+V_s$ and then at $-V_s$:")
        low = w.step("lowest", r"v_{\min}", -R1 * (Vs / Rf + v2 / R2), "V")
        high = w.step("highest", r"v_{\max}", R1 * (Vs / Rf - v2 / R2), "V")
        w.prefer(low < -0.25 * high, "the lower end must be clear of zero")
        w.answer([low, high], name="linear_range", symbol="v_1", form="range", marks=4)
        w.mistake("$v_2$ shifts the range, so it is not centred on zero.", [-R1 * Vs / Rf, R1 * Vs / Rf])

    raised = w.given("raised_input", "v_1'", between(0.6 * high, 1.5 * high, step=0.1), "V", reference=3.5)
    with w.part(
        "Describe the state of the amplifier in one word, when the first input is {{ raised_input }}."
    ):
        beyond = w.compare(raised, high, above="The output is held at $-V_s$.", below="That is within range.")
        saturated, linear = ["saturated", "saturation", "clipped", "clipping"], ["linear", "unsaturated"]
        (word, *also), wrong = (saturated, linear) if beyond else (linear, saturated)
        w.choice("state", word, also=also, marks=2)
        w.mistake("Compare the input with the range found in (b).", wrong[0])
