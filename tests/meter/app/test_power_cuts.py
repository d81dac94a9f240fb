"""Whole walks on littlefs, over a flash that loses its power or refuses to write. `pytest -s` prints counts.

A walk is made once, and its writes go into a journal. The flash as any cut would have left it is the
journal up to that write, so each cut costs a start of the meter and not a walk.
"""

from lwcore.walk.from_session import compute_session
from tests.meter.app.technician import COMPRESSOR, OK

THIRDS = COMPRESSOR | {"measurement": {"bands": "third"}}
WITH_REFERENCE = THIRDS | {"environment": {"correction": "reference-source"}}
WITH_REFERENCE["reference_source"] = {"A": 90}
TEARS = (None, "halfway", "scrambled")


def key_of(facts):
    return facts["kind"], facts["placement"], facts["period"], facts["position"]


def confirmations(history):
    """For each accepted reading: its key and level, and the writes made when the meter went on from it."""
    waiting = [screen for screen in history if not screen.facts.get("busy")]
    return [
        (key_of(review.facts), review.facts["level"], after.writes)
        for review, after in zip(waiting, waiting[1:])
        if review.name == "review" and after.name != "not-saved"
    ]


def stored(meter):
    if meter.read("sessions/0001.lws") is None:
        return {}
    session = meter.session()
    assert not session.damaged and not session.torn
    return {reading.key: reading.level("A") for reading in session.readings}


def cut_at_every_write(meter, go_on):
    """Returns the number of cuts. `go_on` is given the meter after each one."""
    taken = [(key_of(screen.facts), screen.facts["level"]) for screen in meter.seen("review")]
    confirmed = confirmations(meter.history)
    started = meter.seen("calibrator")[0].writes
    meter.do("whole = state['flash']; keep_modules()")
    writes = meter.ask("len(whole.journal)")
    for write in range(writes):
        for tear in TEARS:
            meter.do(f"state['flash'] = whole.cut({write}, {tear!r})")
            meter.switch_on()
            found, where = stored(meter), f"write {write}, torn: {tear}"
            count = sum(after <= write for _, _, after in confirmed)
            # One more may have reached the flash just before the meter could say so.
            assert found in (dict(taken[:count]), dict(taken[: count + 1])), where
            if write < started and meter.shows("home"):
                continue
            if meter.session().ended:
                assert meter.shows("home") and "resume" not in meter.screen.facts["options"], where
                continue
            assert meter.shows("resume", done=len(found)), where
            if found and len(found) < len(taken):
                assert key_of(meter.screen.facts) == taken[len(found)][0], where
                go_on(meter, found, tear)
    meter.do("del whole")
    return writes * len(TEARS)


def start_journalled(meter, job, leave=None):
    meter.levels = {("source", number): 78 + number / 4 for number in range(1, 10)}
    meter.start(job)
    if leave is not None:
        meter.do(f"flash.fill({leave})")
    meter.do("state['flash'].start_journal()")
    meter.history[:-1] = []


def take_one_more(meter, found, tear):
    """The flash must also take the next write, on top of whatever the torn one left."""
    if tear != "halfway":
        return
    meter.walk("review")
    meter.choose("accept")
    if meter.shows("not-saved"):
        meter.do("flash.os.remove(flash.MOUNT + '/ballast')")
        meter.choose("retry")
    now = stored(meter)
    assert len(now) == len(found) + 1 and found.items() <= now.items()


def test_a_power_cut_at_any_write_loses_no_confirmed_reading(meter):
    start_journalled(meter, WITH_REFERENCE)
    meter.walk()
    assert len(confirmations(meter.history)) == 19
    print("power cuts:", cut_at_every_write(meter, take_one_more))


def test_nor_does_one_on_a_flash_that_fills_up_during_the_walk(meter):
    start_journalled(meter, WITH_REFERENCE, leave=4)
    meter.walk("not-saved")
    assert 5 < len(confirmations(meter.history)) < 19
    print("power cuts on a full flash:", cut_at_every_write(meter, take_one_more))


def walk_with_mishaps(meter, spoil, mend):
    """Spoil the flash before each key press, more mildly each time, until the press goes through."""
    meter.start(THIRDS)
    mishaps = 0
    while not meter.shows("result"):
        before, attempt = stored(meter), 0
        spoil(attempt)
        meter.press(OK)
        while meter.shows("not-saved"):
            assert before.items() <= stored(meter).items()
            mishaps, attempt = mishaps + 1, attempt + 1
            mend()
            spoil(attempt)
            meter.choose("retry")
        mend()
    assert len(stored(meter)) == 10 and compute_session(meter.session()).verdict == "valid"
    return mishaps


def test_a_write_that_the_flash_refuses_is_told_and_can_be_tried_again(meter):
    mishaps = walk_with_mishaps(
        meter,
        lambda attempt: meter.do(f"state['flash'].refuse_after = {attempt}"),
        lambda: meter.do("state['flash'].refuse_after = None"),
    )
    assert mishaps >= 3 * 13  # each of the records takes an erase, its data and a commit
    print("refused writes:", mishaps)


def test_a_flash_that_is_full_at_any_record_is_told_and_loses_nothing(meter):
    mishaps = walk_with_mishaps(
        meter,
        lambda attempt: meter.do(f"flash.fill({attempt})"),
        lambda: meter.do("flash.os.remove(flash.MOUNT + '/ballast')"),
    )
    assert mishaps >= 10
    print("writes to a full flash:", mishaps)


def test_a_reading_that_was_not_saved_is_asked_for_again(meter):
    meter.start(THIRDS)
    meter.walk("review", kind="source", position=2)
    meter.do("flash.fill()")
    meter.choose("accept", "leave", "pause")
    meter.switch_on()
    assert meter.shows("resume", kind="source", position=2, done=2)
