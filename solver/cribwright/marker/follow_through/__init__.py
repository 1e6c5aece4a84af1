"""Follow-through: an error costs marks once, in the box where it is made.

A later box is "carried" when it is wrong against the key but right given the candidate's own earlier
answers. No author writes rules for this. The problem's function is simply run again, with the candidate's
values put in at the steps whose boxes they filled.

Suppose that (a) asks for a force, F = 200 N, and (b) for the stress F/A with A = 50 mm², so 4 MPa. A
candidate writes 250 N and 5 MPa.

1. Each box is judged against its key, and both are incorrect.
2. `carried_values` turns each answer into what the candidate would have worked on with: F = 250 N. An
   answer may give several values, as when its figure is right and only its unit is wrong.
3. `runs` works the problem again with F = 250 N, which puts 5 MPa in (b).
4. `follower` judges (b) against that. It agrees, so (b) is carried, and the error is said to begin in (a).
   Had it not, the follower would have tried the other values, and the chance that the candidate went
   back on an error; then `other_routes` would have tried the other formulae that the author lists.
5. `triviality` sends a carried box to review if the error took the work out of it, as F = 0 would.

If two or more wrong answers are left, `slips` looks for one wrong value outside the boxes that explains them,
such as a miscopied input. The boxes are then followed again, with that value as one more wrong answer.

What is still unexplained goes to `diagnosis`, which looks for over-rounding, a declared mistake or a common
slip. `naming` puts what it finds into the result, with any part marks.
"""
