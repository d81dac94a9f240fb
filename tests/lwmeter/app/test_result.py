"""A test's result, its deviations, and the checklist with the tester's answers."""

import lwmeter as api
from tests.lwmeter.app.filling import form_of, send, text, tree
from tests.lwmeter.user_files import cube_rows, write_session, write_test


def states(test):
    return {each["name"]: each["state"] for each in api.compute(test)["requirements"]}


def test_a_deviation_has_its_clause_and_its_remedy(visitor, folder):
    write_test(folder, rows=cube_rows(background=76.0))
    page = visitor.get("/result/job.toml")
    assert "(94.2)" in text(page) and "No level of this test may be quoted" in text(page)
    gravest = " ".join(tree(page).find_class("findings")[0][0].text_content().split())
    assert "5.1.1" in gravest and "a quieter background" in gravest


def test_a_sum_of_too_few_bands_is_not_shown_as_the_level(visitor, folder):
    write_test(folder, rows=[row[:3] + row[4:] for row in cube_rows(bands=(1000,))])
    for address in ("/result/job.toml", "/readings/job.toml"):
        assert "≥85.2" in text(visitor.get(address)) and "Least value" in text(visitor.get(address))


def test_every_requirement_is_listed_and_the_testers_are_answered(visitor, folder):
    session = write_session(folder / "a.lws")
    page = visitor.get("/result/a.lws")
    assert len(tree(page).xpath("//ul[@class='requirements']/li")) == len(
        api.compute(session)["requirements"]
    )
    asked = {name.removeprefix("answers.") for name in form_of(page).fields if "." in name}
    assert asked == {name for name, state in states(session).items() if state == "tester"}

    page = send(visitor, page, {"answers.pointing": "true", "answers.mounting": "false"})
    answered = states(folder / "a.toml")
    assert (answered["pointing"], answered["mounting"], answered["hard_plane"]) == ("met", "broken", "tester")
    send(visitor, page, {"answers.mounting": ""})
    assert (states(folder / "a.toml")["pointing"], states(folder / "a.toml")["mounting"]) == ("met", "tester")
