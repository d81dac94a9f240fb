"""What the pages share: the folder, the list of its tests, and the cable."""

import os
from contextlib import ExitStack
from pathlib import Path

from flask import abort, current_app

import lwmeter
from lwmeter.app.cable import Cable
from lwmeter.app.index import Index
from lwmeter.errors import UserError
from lwmeter.files import is_inside
from lwmeter.records import home


class Desk:
    def __init__(self, folder: Path) -> None:
        if not folder.is_dir():
            raise UserError(f"{folder}: there is no such folder.")
        self.folder = folder.resolve()
        self.reach = (self.folder, home.folder(), Path(lwmeter.__file__).resolve().parent)
        self.index = Index(self.folder)
        self.cable = Cable(self.folder)
        self.closing = ExitStack()  # for whatever a page starts that must end with the app

    def path(self, name: str) -> Path:
        """The file that an address or a form names. One outside the folder does not exist for the app."""
        path = Path(os.path.normpath(self.folder / name))
        if "\0" in name or not is_inside(path, self.folder):
            abort(404)
        return path

    def file(self, name: str) -> Path:
        """As `path`, for one that must exist."""
        path = self.path(name)
        if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises for a name that is too long)
            abort(404)
        return path

    def name(self, path: Path) -> str:
        """How addresses and pages name a file of the folder."""
        return path.relative_to(self.folder).as_posix()

    def shorter(self, problem: str) -> str:
        """A problem's sentence without the folder's own path."""
        return problem.replace(f"{self.folder}{os.sep}", "")

    def close(self) -> None:
        self.cable.close()
        self.index.close()
        self.closing.close()


def desk() -> Desk:
    """That of the app which is answering."""
    found: Desk = current_app.extensions["desk"]
    return found
