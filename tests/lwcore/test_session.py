import binascii
import json

from lwcore import NewerFormat
from lwcore.formats import records, vlq
from lwcore.formats.replay import job_of, read_session
from lwcore.formats.session import Session
from lwcore.inputs.flags import OVERLOAD
from lwcore.inputs.job import Job
from lwcore.walk import from_session
from lwcore.walk.from_session import compute_session
from tests.lwcore.recorder import Recorder, lines_of, resumed, taken, walk_of
from tests.lwcore.support import Dice, found, job, lg, mean, near

LWA = 80 + lg(33)
# The lines of `walked()`: start, job, calibration, background, nine of the machine, check, end.
JOB, THIRD_POSITION, END = 1, 6, 14


def begun():
    setup = job("gb4980", environment__correction="free-field", source__name='压缩机 "A"\n<b>')
    return Recorder(setup)


def walked():
    return begun().finish().lines


def doubts_of(result):
    return [finding.code for finding in result.findings if finding.severity != "info"]


def doubts(session):
    return doubts_of(compute_session(session))


def test_a_session_gives_back_what_was_written():
    session = read_session(walked())
    assert (session.meter, session.started, session.ended) == ("e6605838", "2026-03-01T10:00:00", True)
    assert job_of(session).get("source.name") == '压缩机 "A"\n<b>'
    reading = session.readings.series("source")[9]
    assert (reading.leq[3], reading.high[3], reading.low[3], reading.seconds) == (8000, 8025, 7970, 60)
    near(compute_session(session).LWA, LWA)
    assert doubts(session) == []


def test_a_line_is_its_crc_32_and_json():
    for number, line in enumerate(walked()):
        checksum, body = line.rstrip(b"\n").split(b" ", 1)
        assert len(checksum) == 8 and int(checksum.decode(), 16) == binascii.crc32(body)
        assert json.loads(body)["n"] == number


def test_distances_are_packed_as_in_source_maps():
    numbers = [0, 1, -1, 15, 16, 123, 123456789]
    assert vlq.encode(numbers) == "ACDegB2HqxmvrH" and vlq.decode("ACDegB2HqxmvrH") == numbers


def test_readings_that_stay_in_the_file_give_the_same_result():
    walk = resumed(walked())
    near(from_session.result_of(walk).LWA, LWA)
    assert doubts_of(from_session.result_of(walk)) == []


def test_a_resumed_walk_keeps_repeats_durations_and_flags():
    recorder = begun()
    step = recorder.go(until="check")[4]
    short = taken(step, 86)
    short.seconds, short.flags = 9.94, OVERLOAD
    recorder.write(records.reading_record(short))
    result = from_session.result_of(resumed(recorder.finish().lines))
    near(result.LWA, mean(86, *[80] * 8) + lg(33))
    for code in ("overload", "duration-short"):
        assert found(result, code)[0].positions == (step.position.number,)


def test_windows_line_ends_do_no_harm():
    assert doubts(read_session([line[:-1] + b"\r\n" for line in walked()])) == []


def test_a_damaged_reading_is_named_and_missed():
    lines = walked()
    lines[THIRD_POSITION] = lines[THIRD_POSITION].replace(b"8000", b"8800", 1)
    result = compute_session(read_session(lines))
    assert found(result, "session-damaged")[0].positions == (THIRD_POSITION + 1,)
    assert result.verdict == "invalid"
    near(result.LWA, LWA)


def test_a_lost_line_is_noticed():
    for lost in range(END):
        lines = walked()
        del lines[lost]
        assert read_session(lines).damaged == [lost + 1]


def test_the_end_stands_in_for_a_damaged_job():
    lines = walked()
    lines[JOB] = b"\xff" * 40 + b"\n"
    near(compute_session(read_session(lines)).LWA, LWA)


def test_no_changed_byte_changes_the_result_in_silence():
    data, dice = b"".join(walked()), Dice(1)
    for _ in range(150):
        at = dice.below(len(data))
        session = read_session(
            lines_of(data[:at] + bytes([data[at] ^ (1 << dice.below(8))]) + data[at + 1 :])
        )
        if not (session.damaged or session.torn):  # the case of a hexadecimal digit, or the space after it
            assert session.records == END + 1 and doubts(session) == []
        if session.setup:
            near(compute_session(session).LWA, LWA)


def test_a_cut_file_gives_up_every_whole_record_and_says_that_it_is_cut():
    data = b"".join(walked())
    for length in range(0, len(data) - 1, 23):
        session = read_session(lines_of(data[:length]))
        assert session.records == data[: length + 1].count(b"\n")
        assert not session.ended and not session.damaged


def going_on(data):
    recorder = begun()
    recorder.session, recorder.lines = read_session(lines_of(data)), [data]
    recorder.walk = walk_of(recorder.session)
    return recorder


def test_a_lost_calibration_is_never_better_than_a_failed_one():
    for lost in (2, END - 1):
        for damage in (b"", b"\xff" * 40 + b"\n"):
            lines = walked()
            lines[lost] = damage
            result = compute_session(read_session(lines))
            assert result.verdict == "invalid" and found(result, "session-record-lost")


def test_a_file_that_is_cut_before_its_closing_check_is_invalid_and_after_it_passes_no_limit():
    setup = job("gb4980", environment__correction="free-field", limit__LWA=100)
    lines = Recorder(setup).finish().lines
    results = [compute_session(read_session(lines[:count])) for count in (END - 1, END, END + 1)]
    assert [result.verdict for result in results] == ["invalid", "valid", "valid"]
    assert [result.comparisons[0].passes for result in results] == [None, None, True]
    assert [bool(result.declaration) for result in results] == [False, False, True]


def test_a_damaged_last_line_is_harmless_only_if_it_is_the_end():
    lines = walked()
    assert compute_session(read_session(lines[:END] + [b"0" * 8 + lines[END][8:]])).verdict == "valid"
    assert compute_session(read_session(lines[:END] + [b"0" * 8 + lines[5][8:]])).verdict == "invalid"


def test_a_lost_reading_does_no_harm_once_it_is_taken_again():
    recorder = begun()
    recorder.go(until="check")
    recorder.lines[THIRD_POSITION] = b"?\n"
    result = compute_session(
        read_session(lines_of(b"".join(going_on(b"".join(recorder.lines)).finish().lines)))
    )
    assert (result.verdict, doubts_of(result)) == ("valid", ["session-damaged"])


def test_a_walk_that_goes_on_in_octaves_sums_its_thirds():
    setup = job("gb4980", environment__correction="free-field", measurement__bands="third")
    for stored in (False, True):
        recorder = Recorder(setup, stored)
        for _ in range(5):  # the calibration, the background and three positions, 80 dB in each third
            recorder.do(recorder.way.next())
        recorder.write(records.job_record(Job(dict(setup.data, measurement={"bands": "octave"}))))
        recorder.finish()
        for result in (from_session.result_of(recorder.walk), compute_session(read_session(recorder.lines))):
            near(result.levels["500"].power, mean(*[80 + lg(3)] * 3 + [80] * 6) + lg(33))


def test_writing_goes_on_after_a_torn_line():
    recorder = begun()
    recorder.go(until="check")
    data = b"".join(recorder.lines)[:-30]
    session = read_session(lines_of(b"".join(going_on(data).finish().lines)))
    assert (session.torn, session.damaged, doubts(session)) == ([13], [], [])
    near(compute_session(session).LWA, LWA)


def with_a_repeat():
    recorder = begun()
    recorder.go(until="source")
    step = recorder.way.next()
    recorder.do(step, 85)
    recorder.do(step, 80)
    return recorder.finish().lines


def test_a_repeat_replaces_the_reading():
    near(compute_session(read_session(with_a_repeat())).LWA, LWA)


def test_a_rejected_reading_never_stands_in_for_its_lost_repeat():
    for written_twice in (False, True):
        lines = with_a_repeat()
        lines[5] = lines[5][:20] + b"\n"
        if written_twice:
            lines.insert(3, lines[3])
        result = compute_session(read_session(lines))
        assert result.verdict == "invalid" and found(result, "session-repeat-lost")


def test_an_omission_and_its_reason_reach_the_job_and_can_be_taken_back():
    recorder = begun()
    for position, reason in ((7, "exhaust"), (8, "exhaust"), (8, None)):
        recorder.write(records.omission_record(position, reason))
    result = compute_session(read_session(recorder.finish().lines))
    assert (result.verdict, result.plan.omitted) == ("valid", {7: "exhaust"})


def test_the_check_gives_the_drift_and_covers_only_earlier_readings():
    recorder = begun()
    last = recorder.go(until="check")[-1]
    recorder.do(recorder.way.next(), 95.2)
    assert doubts(recorder.session) == ["drift", "session-unfinished"]
    recorder.do(last)
    assert sorted(doubts(recorder.session)) == ["calibration-missing", "drift", "session-unfinished"]


def test_an_empty_file_is_an_empty_session():
    session = read_session([])
    assert (session.records, session.setup, session.ended) == (0, {}, False)


def test_a_newer_format_is_refused_by_name():
    line = Session().encode(dict(records.start_record("1", None), version=3))
    try:
        read_session([line])
    except NewerFormat as error:
        assert "lwmeter-session version 3" in str(error)
    else:
        raise AssertionError("it was read")
