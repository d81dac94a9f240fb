"""An attempt to save a form. If it fails, the page comes back with the cause, and with all that was typed."""

from collections.abc import Iterator
from contextlib import contextmanager

from flask import request

from lwmeter.app.forms import Form
from lwmeter.errors import UserError
from lwmeter.records.draft import Draft
from lwmeter.records.editing import ChangedElsewhere


class Saving:
    def __init__(self) -> None:
        self.failure = ""  # the last part of the key of its words
        self.problems: tuple[str, ...] = ()

    @contextmanager
    def attempt(self) -> Iterator[None]:
        try:
            yield
        except ChangedElsewhere:
            self.failure = "changed"
        except UserError as error:
            self.failure, self.problems = "refused" if error.problems else "marked", error.problems

    def expect(self, version: str) -> None:
        """That the file is as it was when the form was shown."""
        if request.form.get("version", "") != version:
            raise ChangedElsewhere

    def check(self, draft: Draft, form: Form) -> None:
        """Raises unless the job can be computed. What is wrong with an input is shown there."""
        setup = draft.setup()
        try:
            setup.checked_for_a_result()
        except UserError:
            if not (setup.document and setup.document.refused and form.take_errors(setup.document)):
                raise
        if form.has_errors:
            raise UserError

    def page(self, html: str) -> tuple[str, int]:
        return html, {"": 200, "changed": 409}.get(self.failure, 422)
