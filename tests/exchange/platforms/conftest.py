import pytest
from tests.exchange.platforms.samples import write_exam

from cribwright.exam.config.load import load_exam
from cribwright.exchange.platforms.exported_variants import draw_exported
from cribwright.working.api.loading import bank


@pytest.fixture(scope="session")
def whole_bank(tmp_path_factory):
    """One variant of every problem."""
    questions = [f'problem = "{problem.id}"' for problem in bank()]
    return draw_exported(load_exam(write_exam(tmp_path_factory.mktemp("bank"), questions)), 1, seed=7)
