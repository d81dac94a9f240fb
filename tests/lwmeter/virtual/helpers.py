"""A meter in a hurry, and a laptop that is like a Windows one."""

import os
import sys
from functools import partial
from pathlib import Path

from lwmeter.virtual import VirtualMeter

# The meter counts each second of a reading as five. Simulated sounds repeat after 2 s, so the levels stay.
HURRY = """
from meter.analyser import Analyser
Analyser.unhurried = Analyser.seconds
Analyser.seconds = property(lambda self: 5 * self.unhurried)
"""
WITHOUT_POSIX = [sys.executable, str(Path(__file__).with_name("without_posix.py"))]


def hurry(monkeypatch, module):
    """Put the meters that `module` switches on in a hurry."""
    monkeypatch.setattr(module, "VirtualMeter", partial(VirtualMeter, prelude=HURRY))


def legacy_code_page():
    """An environment in which neither files nor the console are UTF-8 unless the code says so."""
    legacy = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": "cp1252"}
    return {name: value for name, value in os.environ.items() if name != "LWMETER_INTERPRETER"} | legacy
