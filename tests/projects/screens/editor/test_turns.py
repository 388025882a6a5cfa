import threading

import pytest

from acoustics.projects.screens.editor import turns


@pytest.mark.parametrize(("longest", "expected"), [(60, ["first", "second"]), (0, ["second", "first"])])
def test_an_edit_waits_for_the_one_before_unless_that_is_overdue(monkeypatch, longest, expected):
    monkeypatch.setattr(turns, "LONGEST_TURN_SECONDS", longest)
    done = []
    second = threading.Thread(target=turns.in_turn()(lambda: done.append("second")))
    with turns.in_turn():
        second.start()
        second.join(0.1 if longest else None)
        done.append("first")
    second.join()
    assert done == expected


def test_an_edit_that_fails_gives_up_its_turn():
    with pytest.raises(ZeroDivisionError), turns.in_turn():
        _ = 1 / 0
    assert not turns._turn.locked()
