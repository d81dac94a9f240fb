"""The meter offers what each standard provides for, and asks for what its formulas need."""

from lwcore import methods
from lwcore.inputs.job import Job


def asked(method, **answers):
    """The questions by key. One that `answers` does not name takes its default."""
    job, questions = Job({"method": method}), {}
    for question in methods.questions(job):
        questions[question.key] = question
        job.set(question.key, answers.get(question.key.replace(".", "__"), question.default))
    return questions


def offered(method, key):
    return [value for _, value in asked(method)[key].choices]


def test_the_distances():
    assert sorted(offered("gb21271", "surface.distance")) == [0.25, 0.5, 1, 2, 4, 8]  # B.1.2
    assert offered("transformer", "surface.distance") == [0.3, 1, 2]
    assert [asked(method)["surface.distance"].default for method in ("gb21271", "gb16538")] == [1, 1]


def test_annex_e_and_an_a_level_alone_belong_to_the_surveys():
    ways = [offered(method, "environment.correction") for method in ("gb4980", "gb4980-survey")]
    assert ["absorption" in each for each in ways] == [False, True]
    assert [asked(method)["measurement.bands"].default for method in ("iso3744", "iso3746")] == [
        "octave",
        "none",
    ]


def test_a_shape_has_its_own_questions():
    for method, shape, key in (
        ("gb21271", "cylinder", "source.radius"),
        ("iso3744", "box", "surface.reflecting"),
    ):
        for other in offered(method, "surface.shape"):
            assert (key in asked(method, surface__shape=other)) == (other == shape)


def test_each_room_method_asks_for_what_its_formula_needs():
    hard, live = asked("gb9068-hard-walled"), asked("gb9068-reverberation")
    assert "reference_source.125" in hard and "reference_source.A" not in hard
    time = "environment.reverberation_time.125"
    assert time in live and time not in asked("gb9068-reverberation", environment__correction="measure-room")
