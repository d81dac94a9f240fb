"""One module a page, which offers a Flask `blueprint`. Its templates and its words are named like it."""

import importlib
import pkgutil

from flask import Flask

# The menu, in order. Each of these pages has a view `page`, the words `menu.NAME` and an icon.
MENU = ("tests", "setup", "laboratory", "substation", "virtual", "board")


def register(app: Flask) -> list[str]:
    """Returns the menu."""
    for module in pkgutil.iter_modules(__path__):
        app.register_blueprint(importlib.import_module(f"{__name__}.{module.name}").blueprint)
    return [name for name in MENU if name in app.blueprints]
