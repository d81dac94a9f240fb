"""What each release offered to a user's scripts keeps working."""

import functools
import json
import shutil

import pytest

import lwmeter as api
from lwmeter.virtual import VirtualMeter
from tests.lwmeter.released import desk, surface
from tests.lwmeter.released.desk import SAMPLES
from tests.lwmeter.released.releases import RELEASES, each


def accepts(now, then):
    """Whether all that could be typed for a parameter still can."""
    fewer_choices = now["choices"] and not set(then["choices"]) <= set(now["choices"])
    return (
        now["values"] in (then["values"], -1)
        and now["repeats"] >= then.get("repeats", False)
        and now["required"] <= then["required"]
        and not fewer_choices
    )


@pytest.mark.parametrize("release", RELEASES)
def test_the_commands_and_their_options(release):
    present = surface.commands()
    for name, then in RELEASES[release]["commands"].items():
        now, count = present[name], len(then["arguments"])
        for pair in zip(now["arguments"][:count], then["arguments"], strict=True):
            assert accepts(*pair), name
        for option, shape in then["options"].items():
            assert accepts(now["options"][option], shape), f"{name} {option}"
        added = [shape for option, shape in now["options"].items() if option not in then["options"]]
        assert not any(shape["required"] for shape in added + now["arguments"][count:]), name


def test_the_version(lwmeter):
    assert lwmeter("--version").out == f"lwmeter {api.__version__}\n"


@pytest.mark.parametrize("release", RELEASES)
def test_the_names_of_the_api(release):
    assert [name for name in RELEASES[release]["api"] if name not in api.__all__] == []
    assert [name for name in RELEASES[release]["api"] if not hasattr(api, name)] == []


@pytest.mark.parametrize(("release", "name"), each("functions"))
def test_the_signatures(release, name):
    now, then = surface.functions()[name], RELEASES[release]["functions"][name]
    for present, frozen in zip(now[: len(then)], then, strict=True):
        promised = {"name": frozen} if isinstance(frozen, str) else frozen  # the first sample has names alone
        assert promised.items() <= present.items()
    assert all("default" in added or added["kind"].startswith("VAR_") for added in now[len(then) :])


def test_what_the_api_returns(tmp_path):
    test = api.load(str(SAMPLES / "job-v1.toml"))
    assert isinstance(test, api.Measurement)
    assert (test.path.name, test.method, test.machine, test.date) == ("job-v1.toml", "gb4980", "样机 7", None)
    assert api.compute(test) == desk.printed("compute job-v1.toml")
    assert "source.serial" in api.report(test, tmp_path / "report.html")
    assert api.UserError("a", "b").problems == ("a", "b")
    with pytest.raises(api.UserError):
        api.load(tmp_path / "absent.toml")


@functools.cache
def keys(line, *more):
    """A line that several releases have is run once."""
    return surface.keys(desk.printed(line, *more))


@pytest.mark.parametrize(("release", "line"), each("json"))
def test_the_json_keys(release, line):
    assert set(RELEASES[release]["json"][line]) - keys(line) == set()


@pytest.fixture(scope="module")
def port(tmp_path_factory, needs_micropython):
    with VirtualMeter(tmp_path_factory.mktemp("flash")) as meter:
        meter.run("wait home")
        yield meter.port


@pytest.mark.parametrize(("release", "line"), each("json_of_a_meter"))
def test_the_json_keys_of_a_meter(release, line, port):
    assert set(RELEASES[release]["json_of_a_meter"][line]) - keys(line, "--port", port) == set()


@pytest.mark.parametrize(("release", "method"), each("requirements"))
def test_the_requirements_keep_their_names_and_clauses(release, method):
    assert set(RELEASES[release]["requirements"][method]) - set(surface.requirements()[method]) == set()


def answered(folder, session, answers):
    """The checklist of a stored session, under a job that gives these answers."""
    shutil.copy(SAMPLES / session, folder / "test.lws")
    lines = [f"{name} = {json.dumps(answer)}" for name, answer in answers.items()]
    (folder / "job.toml").write_text("\n".join(['readings = "test.lws"', "[answers]", *lines]))
    return api.compute(folder / "job.toml")["requirements"]


@pytest.mark.parametrize("release", [release for release in RELEASES if "answers" in RELEASES[release]])
def test_a_job_takes_every_answer(release, tmp_path):
    answers = dict.fromkeys(RELEASES[release]["answers"], True)
    assert answered(tmp_path, "desk-c56da5e/iso3744.lws", answers)


@pytest.mark.parametrize(("release", "session"), each("sessions"))
def test_a_checklist_keeps_its_lines_and_heeds_the_answers(release, session, tmp_path):
    then = RELEASES[release]["sessions"][session]
    for answer, state in ((True, "met"), (False, "broken")):
        lines = answered(tmp_path, session, dict.fromkeys(then["asks"], answer))
        assert set(then["checklist"]) - set(surface.checklist({"requirements": lines})) == set()
        assert {(line["name"], line["state"]) for line in lines if line["answered"]} == {
            (name, state) for name in then["asks"]
        }
