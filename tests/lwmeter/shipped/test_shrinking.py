"""A program does the same after shrinking, with fewer names. The Pico's tests run the shrunk firmware."""

import subprocess
import sys
import textwrap

from lwmeter.shipped import firmware
from lwmeter.shipped.shrinking import shrink

PROGRAM = {
    "kit": "",
    "kit.sizes": """
        BLOCK, _HALF = 512, 2
        LOW, HIGH = range(2)
        BACKWARDS = -BLOCK // _HALF
        NAME = "it's {"
        VERSION = "0.1"
        """,
    "kit.loud": """
        print("loud is loaded")
        LEVEL = 94
        """,
    "kit.base": """
        TYPE_CHECKING = False
        if TYPE_CHECKING:
            from nowhere import Nothing
        _COUNT = 0
        class Base:
            '''A docstring.'''
            def __init__(self, first_value: "Nothing") -> None:
                self._inherited: int = first_value
                self._peeked_at = self._by_string = 5
            def total(self):
                global _COUNT
                _COUNT += 1
                return self._hook() + _COUNT
            def _own(self):
                "Nothing but a docstring."
        def _shared():
            return 7
        """,
    "program": """
        from kit import base, sizes
        from kit.base import Base as Parent, _shared
        from kit.loud import LEVEL
        from kit.sizes import BACKWARDS, BLOCK as FRAMES, HIGH, NAME
        scale = 3
        class Child(Parent):
            def _other(self):
                return 1000
            def _draw_bars(self):
                return getattr(self, f"_draw_{'dots'}")()
            def _draw_dots(self):
                return "..."
            def _hook(self):
                return self._inherited + self._other()
        def _outer(positional, by_keyword=2, *, only=3):
            a1 = 10
            inner = lambda scale: scale + positional
            return inner(a1) * scale + by_keyword + only
        def hides(HIGH):
            return HIGH
        child = Child(20)
        print(child.total(), child.total(), child._peeked_at, getattr(child, "_by_string"), _shared())
        print(getattr(child, "_draw_" + "bars")())
        print(_outer(1, by_keyword=5), hides(8), HIGH, BACKWARDS**2, FRAMES, sizes.LOW, LEVEL)
        print(f"{NAME!r:>12} {{}} {1 / 3:.{HIGH + 1}f}", vars(sizes)["VER" + "SION"])
        """,
}


def run(sources, folder):
    (folder / "kit").mkdir(parents=True)
    for name, source in sources.items():
        (folder / f"{'kit/__init__' if name == 'kit' else name.replace('.', '/')}.py").write_text(source)
    return subprocess.check_output([sys.executable, "-S", "program.py"], cwd=folder, text=True)


def test_a_program_full_of_traps_prints_the_same(tmp_path):
    written = {name: textwrap.dedent(source) for name, source in PROGRAM.items()}
    shrunk = shrink({name: source.encode() for name, source in written.items()}, keep=["VERSION"])
    assert run(shrunk, tmp_path / "shrunk") == run(written, tmp_path / "written")
    gone = (
        "BLOCK",
        "BACKWARDS",
        "sizes.LOW",
        "LEVEL",
        "_inherited",
        "_hook",
        "_COUNT",
        "first_value",
        "Nothing",
    )
    assert [name for name in gone if name in "".join(shrunk.values())] == []


def test_the_shrunk_firmware_uses_no_name_that_it_has_lost(tmp_path):
    for name, source in firmware.shrunk("esp32").items():
        (tmp_path / f"{name}.py").write_text(source, "utf-8")
    viper = "builtins = ['ptr8', 'ptr16', 'ptr32', 'uint']"
    command = ["ruff", "check", "--isolated", "--select=F821,F823", "--config", viper, tmp_path]
    checked = subprocess.run([sys.executable, "-m", *command], capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout + checked.stderr
