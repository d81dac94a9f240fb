import math

from lwcore import heartbeat, methods
from lwcore.formats import records
from lwcore.formats.replay import read_session
from lwcore.inputs.job import Job
from lwcore.walk import from_session, outlook
from lwcore.walk.from_session import compute_session
from lwcore.walk.itinerary import Itinerary
from tests.lwcore.recorder import Recorder, resumed, taken
from tests.lwcore.support import Dice, by_band, found, job, lg, measured, near, only_at, usual_test


def compressor(size=(1, 1, 1)):
    return job("gb4980", size, reference_source=by_band(90, A=90))


def codes(findings):
    return [finding.code for finding in findings]


def test_the_machine_is_started_once_and_moved_once():
    kinds = [step.kind for step in Recorder(compressor()).go()]
    assert kinds == ["calibration", "background"] + ["source"] * 9 + ["reference"] * 9 + ["check"]


def way(positions):
    pairs = zip(positions, positions[1:])
    return sum(math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2) for a, b in pairs)


def test_the_route_saves_steps_and_pole_changes():
    for setup in (compressor((2.5, 1.5, 1)), job("gb9068", (7, 4, 5))):
        walk = Recorder(setup).walk
        route = walk.plan.surface.at(Itinerary(walk).route(walk.plan.series[0]))
        changes = sum(abs(a.z - b.z) > 0.001 for a, b in zip(route, route[1:]))
        assert changes == len({round(1000 * position.z) for position in route}) - 1
        assert way(route) < way(walk.plan.positions)
        assert sorted(position.number for position in route) == list(range(1, len(route) + 1))


def test_a_series_starts_where_the_last_one_ended():
    steps = Recorder(compressor()).go()
    assert steps[10].position.number == steps[11].position.number
    assert (steps[10].kind, steps[11].kind, steps[11].index, steps[11].count) == ("source", "reference", 1, 9)


def test_a_wide_spread_adds_positions_on_the_way():
    recorder = Recorder(compressor())
    assert recorder.way.progress() == (0, 19)
    steps = recorder.go(source=only_at(3, 90))
    assert recorder.way.progress() == (35, 35) and len(steps) == 37
    assert from_session.result_of(recorder.walk).verdict == "valid"


def test_a_resumed_walk_goes_on_where_it_was():
    recorder = Recorder(compressor())
    while step := recorder.way.next():
        again = Itinerary(resumed(recorder.lines)).next()
        assert (again.series, again.index) == (step.series, step.index)
        recorder.do(step)


def test_a_close_background_is_told_before_the_reading_is_accepted():
    recorder = Recorder(compressor())
    recorder.go(until="source")
    step = recorder.way.next()
    assert codes(outlook.news_with(recorder.walk, taken(step, 46))) == []
    finding = outlook.news_with(recorder.walk, taken(step, 45))[0]
    assert (finding.code, finding.advice) == ("background-close", ("quieter-background", "other-method"))
    assert codes(recorder.walk.news) == []


def test_a_hopeless_room_is_told_before_the_first_reading():
    walk = Recorder(job("gb9068", environment={"room": [6, 5, 3], "absorption": 0.1})).walk
    assert [(f.code, f.advice[0]) for f in walk.news] == [("k2-high", "smaller-distance")]


def test_k_is_told_once_the_reference_source_has_been_round():
    recorder = Recorder(compressor())
    recorder.go(until="reference")
    told = []
    for _ in range(9):
        recorder.do(recorder.way.next(), 79)
        told.append("k2-high" in codes(recorder.walk.news))
    assert told == [False] * 8 + [True]


def test_omission_is_offered_only_where_the_standard_allows_it():
    assert Recorder(compressor()).way.omission_reasons(7) == ["exhaust"]
    pump = Recorder(job("gb21271")).way
    assert (pump.omission_reasons(1), pump.omission_reasons(9)) == (["symmetry"], ["safety", "symmetry"])
    assert pump.omission_reasons(5) == ["symmetry"]  # a top corner is not the position on top
    assert Recorder(job("gb9068")).way.omission_reasons(1) == []


def test_an_omitted_position_is_left_out_of_every_series():
    recorder = Recorder(compressor())
    recorder.write(records.omission_record(1, "exhaust"))
    assert 1 not in [step.position.number for step in recorder.go() if step.position]
    assert from_session.result_of(recorder.walk).verdict == "valid"


def test_a_job_can_be_done_with_no_calibrator():
    recorder = Recorder(compressor())
    for kind in ("calibration", "check"):
        recorder.go(until=kind)
        step = recorder.way.next()
        assert step.optional
        recorder.walk.skipped.append(step.series)
    result = from_session.result_of(recorder.walk)
    assert recorder.way.next() is None and result.verdict == "valid" and found(result, "calibration-missing")


def test_a_reading_after_the_check_calls_for_another_check():
    recorder = Recorder(compressor())
    step = recorder.go()[4]
    assert not step.optional
    recorder.do(step)
    assert recorder.way.next().kind == "check"


def test_a_boundary_point_needs_a_background_only_if_it_is_over_the_limit():
    setup = job("gb12348", None, site={"zone": "2", "periods": ["night"], "boundary_points": 3})
    steps = Recorder(setup).go(source=only_at(2, 53, 45))
    assert [(step.kind, step.position.number) for step in steps[4:-1]] == [("background", 2)]


def test_each_period_has_its_backgrounds_after_its_points():
    setup = job("gb12348", None, site={"zone": "2", "periods": ["day", "night"], "boundary_points": 1})
    steps = Recorder(setup).go(source=63)[1:-1]  # the limits are 60 and 50 dB
    assert [step.period for step in steps] == ["day", "day", "night", "night"]
    assert [step.kind for step in steps] == ["source", "background"] * 2


def test_the_background_comes_first_and_only_what_cannot_void_a_test_is_optional():
    spared = {
        "gb9068": {"station", "station-background"},  # they do not bear on the verdict
        "gb12348": {"background"},  # without it, the result is an upper bound
        "transformer": {"background"},  # likewise
    }
    for method in methods.NAMES:
        values = {"work_station": [{"at": [2, 0]}]} if method == "gb9068" else {}
        steps = [step for step in Recorder(usual_test(method, values)[0]).go() if step.position]
        assert {step.kind for step in steps if step.optional} == spared.get(method, set()), method
        assert steps[0].kind == ("source" if method == "gb12348" else "background"), method


def test_a_small_compressors_background_is_read_at_any_one_position():  # GB/T 4980 5.1.1 and A.6.1
    for method in ("gb4980", "gb4980-survey"):
        recorder = Recorder(usual_test(method, {})[0])
        recorder.go(until="background")
        step = recorder.way.next()
        step.position = recorder.walk.plan.surface.position(2)
        recorder.do(step)
        recorder.write(records.omission_record(2, "exhaust"))  # even one at which the machine is not read
        assert "background" not in [step.kind for step in recorder.go()]
        assert not found(from_session.result_of(recorder.walk), "missing-reading")


def test_where_every_position_needs_a_background_no_other_stands_in():
    for method, size in (("gb4980", (3, 1, 1)), ("gb16538", (1, 1, 1)), ("iso3746", (1, 1, 1))):
        setup, levels = usual_test(method, {"size": size})
        readings = measured(setup, **levels)
        moved = next(each for each in readings if (each.kind, each.position) == ("background", 1))
        moved.position = len(methods.plan(setup).positions) + 1
        assert [f.positions for f in found(methods.compute(setup, readings), "missing-reading")] == [(1,)]


def test_summing_a_series_afresh_gives_signs_of_life():
    beats, lines = [], Recorder(compressor()).finish().lines
    heartbeat.listener = lambda: beats.append(1)
    try:
        compute_session(read_session(lines))
    finally:
        heartbeat.listener = None
    assert len(beats) == 19


def test_a_failed_check_is_news_when_the_walk_goes_on():
    recorder = Recorder(job("gb4980"))
    recorder.do(recorder.go(until="source")[-1])
    recorder.write(records.calibration_record("after", 9600, 9400, 12000))
    for walk in (recorder.walk, resumed(recorder.lines)):
        assert "drift" in codes(outlook.news_with(walk, taken(Itinerary(walk).next())))


def test_judging_a_reading_reads_no_earlier_one_but_its_own_background():
    for method, most in (("gb9068", 0), ("gb16538", 1)):
        setup = job(method, (3, 2, 1), reference_source=by_band(90, A=90), source__movable=False)
        recorder, fetched = Recorder(setup), []
        recorder.go(until="reference")
        walk = resumed(recorder.lines, fetched)
        del fetched[:]
        outlook.news_with(walk, taken(Itinerary(walk).next()))
        assert len(fetched) == most
        from_session.result_of(walk)
        assert len(fetched) == most


def test_running_sums_equal_those_of_the_whole_whatever_the_order():
    """With repeats, late backgrounds, omissions made and undone, and readings that are not accepted."""
    dice = Dice(9)
    for method in ("gb4980", "gb16538", "gb21271") * 2:
        recorder = Recorder(job(method, (3.2, 1, 1), reference_source=by_band(90, A=90)), stored=True)
        walk = recorder.walk
        for _ in range(25):
            series = dice.pick(*walk.plan.series)
            step = Itinerary(walk).step(series, dice.pick(*series.numbers[:4]))
            reading = taken(step, dice.between(64, 70) if "background" in step.kind else dice.between(72, 84))
            outlook.news_with(walk, reading)
            if dice.below(4):
                start = sum(map(len, recorder.lines))
                record = records.reading_record(reading)
                recorder.lines.append(recorder.session.encode(record))
                recorder.session.apply(record, start)
                from_session.update(walk, reading)
            elif dice.below(2):
                recorder.write(records.omission_record(2, dice.pick("exhaust", None)))
        for running in (from_session.result_of(walk), from_session.result_of(resumed(recorder.lines))):
            whole = compute_session(read_session(recorder.lines))
            assert sorted((f.key, f.positions) for f in running.findings) == sorted(
                (f.key, f.positions) for f in whole.findings if f.code != "five-positions-suffice"
            )
            for channel in whole.channels:
                near(running.levels[channel].source.corrected, whole.levels[channel].source.corrected, 0.001)


def test_the_room_is_measured_first_and_a_hard_one_is_told_at_once():
    setup = job("gb9068", environment={"room": [10, 8, 5], "correction": "measure-room"})
    for seconds, told in ((0.5, ["decays-few"]), (3, ["k2-high", "decays-few"])):
        recorder = Recorder(setup)
        assert recorder.way.next().kind == "room" and recorder.walk.news == []
        recorder.do(recorder.way.next(), seconds)
        assert (recorder.way.next().kind, codes(recorder.walk.news)) == ("calibration", told)
        near(
            compute_session(read_session(recorder.finish().lines)).K2A,
            lg(1 + 4 * 33 / (0.16 * 400 / seconds)),
        )


def answered(method, dice):
    """A job set up on the meter: the default at each question, or with `dice` any choice."""
    setup = Job({"method": method})
    for question in methods.questions(setup):
        choices = [value for _, value in question.choices]
        assert question.default in choices if choices else question.low <= question.default <= question.high
        setup.set(question.key, dice.pick(*choices) if dice and choices else question.default)
    return setup


def test_every_method_can_be_set_up_and_walked_to_its_end():
    dice = Dice(4)
    for method in methods.NAMES:
        for setup in [answered(method, None)] + [answered(method, dice) for _ in range(3)]:
            if len(methods.plan(setup).positions) > 40:
                continue
            result = compute_session(read_session(Recorder(setup).finish().lines))
            assert not found(result, "missing-reading") and not found(result, "unknown-position"), setup.data
            on_the_meter = from_session.result_of(Recorder(setup, stored=True).finish().walk)
            near(on_the_meter.LWA or 0, result.LWA or 0, 0.001)
            assert on_the_meter.verdict == result.verdict
            on_paper = [code for code in codes(result.findings) if code != "five-positions-suffice"]
            assert sorted(codes(on_the_meter.findings)) == sorted(on_paper)
            assert result.has_figures, setup.data
