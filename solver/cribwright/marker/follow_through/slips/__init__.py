"""A slip outside any box: in copying an input, reading a chart, or a step that the paper does not ask for.

Such a slip spoils every box that uses the value, and no box shows it. Suppose that a shaft turns at 2500 rpm,
that (a) asks for the acceleration dω² and (b) for the speed ωr/2, and that a candidate takes ω = 2500/60.
Both answers are wrong, and (b) does not use (a), so plain follow-through would charge them twice.

1. `reach` lists the suspects of each wrong box: the inputs and steps that lead to it without passing
   through a box that the candidate has filled. Here ω is the only suspect of both.
2. `fitting` finds the value of a suspect that gives one of the answers: ω = 41.7 rad/s, from (a). Some value
   nearly always does, so that much proves nothing.
3. `evidence` works out what that value would put in the other boxes. It gives (b) to three figures, which
   an unrelated wrong number would seldom do. How seldom is the weight of the evidence.
4. `inference` does this for every suspect, allows for how many it tried, and keeps the best fit.
5. `causes` sees that 41.7 is 2500/60, and `wording` says so.

The slip is charged to the first box that fits it. From there on it is treated as one more wrong answer, in a
box that the paper does not print, and plain follow-through carries whatever agrees with it.
"""
