import numpy as np
import pytest

import fdi_edu as fdi
from fdi_edu.exercises import check, hint, solution
from fdi_edu.exercises.exercise import EXERCISES


@pytest.mark.parametrize("key", EXERCISES)
def test_the_solution_passes_and_each_mistake_gets_its_remark(key):
    task = EXERCISES[key]
    assert check(key, task.solution if task.case else task.solution()).passed
    assert task.mistakes
    for wrong, remark in task.mistakes.items():
        feedback = check(key, wrong)
        assert (feedback.passed, feedback.message) == (False, remark)
    assert check(key, ...).status == "unanswered"
    assert not check(key, object())
    assert hint(key, 1).text != hint(key, 2).text
    assert f"```python\ndef {task.solution.__name__}" in solution(key).text


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda W, s: ..., "Not answered"),
        (lambda W, s: None, "`return` missing"),
        (lambda W, s: 1 / 0, "ZeroDivisionError"),
        (lambda W: 0, "TypeError"),
        (lambda W, s: s, r"shape (5,), where (3,)"),
        (lambda W, s: np.ones(3), "gives 1 at position"),
        (lambda W, s: "<b>", "'<b>'"),
        (3, "without brackets"),
    ],
)
def test_unforeseen_answers_get_useful_feedback(answer, message):
    feedback = check("01.1", answer)
    assert message in repr(feedback)
    assert "<b>" not in feedback._repr_html_()


@pytest.mark.parametrize("answer", ["c and a", ["A", "C"], {"C", "A"}])
def test_the_form_of_a_list_is_forgiven(answer):
    assert check("00.1", answer)


def test_unknown_exercise_or_hint():
    with pytest.raises(fdi.InputError, match=r"'01\.1'"):
        check("01.9", 1)
    with pytest.raises(fdi.InputError, match="level"):
        hint("01.1", 9)
