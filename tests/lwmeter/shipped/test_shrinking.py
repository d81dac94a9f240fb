"""A program does the same after shrinking, with fewer names. The Pico's tests run the shrunk firmware."""

import ast
import re
import subprocess
import symtable
import sys
import textwrap

from lwcore import methods
from lwmeter.shipped import firmware
from lwmeter.shipped.shrinking import Shrunk
from tools.pico import walks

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
    "kit.tools": """
        import sys
        listener = None
        def size(text):
            return len(text)
        def notify():
            return listener("four")
        def is_loaded():
            return "kit.loud" in sys.modules
        def fails():
            raise ValueError
        class Tray:
            capacity = 3
            def __init__(self):
                self.content, self.spelt_out = [1, 1], 9
            @property
            def fullness(self):
                return self.content.count(1) + self.capacity
            def count(self):
                return self.fullness
            def tip(self):
                return self.spelt_out
            pour = tip
        class Sheet:
            def size(self):
                return size("a") + 1
        """,
    "kit.plugins": "",
    "kit.plugins.echo": """
        def by_string(limit):
            return helper_of_echo() + limit
        def helper_of_echo():
            return 40
        """,
    "program": """
        import sys
        from kit import tools
        from kit.tools import Sheet, Tray, is_loaded
        class Stranger:
            aaa, bbb = 1, 2
        def plugin(spelt):
            module, name = spelt.split(".")
            module = {"echo": "kit.plugins.echo"}[module]
            __import__(module)
            return getattr(sys.modules[module], name)(limit=2)
        tray = Tray()
        tray.capacity = 5
        sheet = Stranger()
        sheet.capacity = 8
        print(sheet.capacity, sheet.aaa, sheet.bbb)
        print(tray.count(), tray.pour(), getattr(tray, "spelt_out"), Tray().fullness)
        tools.listener = tools.size
        print(tools.notify(), Sheet().size(), is_loaded(), plugin("echo.by_string"))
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
        print(f"{NAME!r:>12} {{}} {1 / 3:.{HIGH + 1}f}", vars(sizes)["VER" + "SION"], is_loaded())
        """,
}


def run(sources, folder):
    (folder / "kit/plugins").mkdir(parents=True)
    for name, source in sources.items():
        path = folder / name.replace(".", "/")
        (path / "__init__.py" if path.is_dir() else path.with_suffix(".py")).write_text(source)
    return subprocess.check_output([sys.executable, "-S", "program.py"], cwd=folder, text=True)


def test_a_program_full_of_traps_prints_the_same(tmp_path):
    written = {name: textwrap.dedent(source) for name, source in PROGRAM.items()}
    program = Shrunk({name: source.encode() for name, source in written.items()}, keep=["program", "VERSION"])
    shrunk = {program.modules[name]: source for name, source in program.sources.items()}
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
    gone += ("kit.tools", "notify", "listener", "is_loaded", "helper_of_echo", "capacity", "fullness")
    assert [name for name in gone if name in "".join(shrunk.values())] == []


def test_a_boards_traceback_is_put_back_into_the_written_names():
    program = Shrunk({name: textwrap.dedent(source).encode() for name, source in PROGRAM.items()})
    module, function = re.fullmatch(
        r"from (\w+) import (\w+) as fails", program.script("from kit.tools import fails")
    ).groups()
    assert program.explain(f'  File "{module}", line 1, in {function}\n') == '  File "kit.tools", in fails\n'


def test_the_shrunk_firmware_uses_no_name_that_it_has_lost(tmp_path):
    for name, source in firmware.shrunk("esp32").sources.items():
        (tmp_path / f"{name}.py").write_text(source, "utf-8")
    viper = "builtins = ['ptr8', 'ptr16', 'ptr32', 'uint']"
    command = ["ruff", "check", "--isolated", "--select=F821,F823", "--config", viper, tmp_path]
    checked = subprocess.run([sys.executable, "-m", *command], capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout + checked.stderr


def test_each_name_that_the_shrunk_firmware_takes_from_a_module_is_there():
    program = firmware.shrunk("esp32")
    trees = {program.modules[name]: ast.parse(source) for name, source in program.sources.items()}
    defined = {
        module: set(symtable.symtable(ast.unparse(tree), module, "exec").get_identifiers()) | {"__name__"}
        for module, tree in trees.items()
    }
    taken = set()
    for node in (node for tree in trees.values() for node in ast.walk(tree)):
        if isinstance(node, ast.ImportFrom):
            taken |= {(node.module, each.name) for each in node.names}
        elif isinstance(node, ast.Attribute) and re.fullmatch(r"m\d+", getattr(node.value, "id", "")):
            taken.add((node.value.id, node.attr))
    ours = {(module, name) for module, name in taken if module in trees and f"{module}.{name}" not in trees}
    missing = {program.as_written(module, name) for module, name in ours if name not in defined[module]}
    assert len(ours) > 200 and missing == {("meter.dsp", "thumb")}  # which only a Pico imports


JUDGE = """
import sys
from lwcore.formats.replay import read_session
from lwcore.walk.from_session import compute_session, result_of, update
from lwcore.walk.state import Walk
for path in sys.argv[1:]:
    with open(path, "rb") as file:
        session = read_session(list(file))
    update(walk := Walk(session))
    for result in (compute_session(session), result_of(walk)):
        found = [(one.code, one.clause, one.severity, one.value, one.positions) for one in result.findings]
        print(result.verdict, result.LWA, result.K1A, result.K2A, result.uncertainty, found)
"""


def test_the_shrunk_firmware_judges_a_walk_by_each_method_as_the_written_one_does(tmp_path):
    sessions = [tmp_path / f"{method}.lws" for method in methods.NAMES]
    for path in sessions:
        job = walks.job_by(path.stem, "third")
        path.write_bytes(walks.prepared(job, walks.readings_in(job)))
    files = {path[1:-3]: file for path, file in firmware.sources("pico").items() if file.suffix == ".py"}
    paths = {path.removesuffix("/__init__").replace("/", "."): path for path in files}
    written = {name: files[path].read_bytes() for name, path in paths.items()}
    program = Shrunk(written | {"judge": JUDGE.encode()}, keep=["judge"])
    for name, source in program.sources.items():
        short = program.modules[name]
        file = tmp_path / f"{paths.get(name, name) if short == name else short}.py"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(source, "utf-8")

    shrunk = subprocess.check_output([sys.executable, "-S", "judge.py", *sessions], cwd=tmp_path, text=True)
    assert shrunk == subprocess.check_output([sys.executable, "-c", JUDGE, *sessions], text=True)
    assert shrunk.count("\n") == 2 * len(methods.NAMES)
