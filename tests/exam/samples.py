"""Two small problems, and a folder in which to issue exams made of them."""

from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue.build import issue
from cribwright.exam.store.sitting import Sitting

LEVER = """
from cribwright import between, problem

@problem("lever", title="A lever", topics=["statics"])
def working(w):
    F = w.given("force", "F", between(100, 900, step=10), "N", reference=200)
    a = w.given("arm", "a", between(0.2, 2, step=0.01), "m", reference=0.5)
    w.text("A force of {{ force }} acts on an arm of {{ arm }}.")
    with w.part("Find its moment."):
        M = w.step("moment", "M", F * a, "N m")
        w.answer(M, marks=2, mistakes={"Use the whole arm.": F * a / 2})
    with w.part("Say what a moment is."):
        w.written("meaning", [("A turning effect.", 3)])
"""
SPRING = """
from cribwright import between, problem

@problem("spring", title="A spring", topics=["statics"])
def working(w):
    k = w.given("stiffness", "k", between(100, 900, step=10), "N/m", reference=400)
    x = w.given("stretch", "x", between(10, 90), "mm", reference=25)
    w.text("A spring of stiffness {{ stiffness }} is stretched by {{ stretch }}.")
    with w.part("Find the force that it exerts, and its energy."):
        F = w.step("force", "F", -k * x, "N")
        w.answer(F, marks=1)
        U = w.step("energy", "U", k * x**2 / 2, "J")
        w.answer(U, marks=3)
    with w.part("Does it pull or push?"):
        w.choice("sense", "pull", ["pull", "push"], marks=1)
"""
QUESTIONS = '[[question]]\nproblem = "lever.py"\n[[question]]\nproblem = "spring.py"\n'
POOL = '[[question]]\npool = ["lever.py", "spring.py"]\n'
CLASS = [Candidate(f"a{number}", f"Sample Candidate 0{number}") for number in (1, 2, 3)]


class Office:
    def __init__(self, root):
        root.mkdir(exist_ok=True)
        self.root, self.path, self.folder = root, root / "exam.toml", root / "sitting"
        (root / "lever.py").write_text(LEVER)
        (root / "spring.py").write_text(SPRING)

    def write(self, top="", questions=QUESTIONS, bottom=""):
        self.path.write_text(f'title = "Statics"\n{top}\n{questions}\n{bottom}\n', encoding="utf-8")
        return self.path

    def issue(self, candidates=CLASS, *, top="", questions=QUESTIONS, bottom="", seed=1, jobs=1, **options):
        path = self.write(top, questions, bottom)
        return issue(path, candidates, self.folder, seed=seed, jobs=jobs, **options)

    def papers(self):
        with Sitting.open(self.folder) as sitting:
            return {candidate.id: paper for candidate, paper in sitting.papers.all()}
