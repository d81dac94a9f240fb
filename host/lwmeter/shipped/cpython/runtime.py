"""One run of the firmware on CPython, with modules, built-ins and files of its own.

Nothing of it is in CPython's `sys.modules`. So the firmware may unload its modules as it does on a board, and
several meters and the laptop's own `lwcore` do not meet.
"""

import __future__

import ast
import builtins
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from types import CodeType, FrameType, ModuleType
from typing import Any

from lwmeter.shipped import micropython
from lwmeter.shipped.cpython import filesystem, library
from lwmeter.shipped.cpython.console import Console

_VIPER = "__viper__"


class Runtime:
    """The folder `flash` is "/", the firmware is in /rom and the core in /lwcore, as on the Unix port."""

    def __init__(self, flash: Path | None = None, console: Console | None = None) -> None:
        self.console = console or Console()
        shipped = {"rom": micropython.FIRMWARE, "lwcore": micropython.CORE}
        self.files = filesystem.FileSystem(flash, shipped, self.console)
        self._library = library.modules(self.files, self.console)
        self.sys = self._library["sys"]
        self.sys.path += ["/rom", ""]
        self._builtins = vars(builtins) | {
            "OSError": filesystem.OSError,
            "__import__": self._import,
            "compile": _compiled,
            "const": library.unchanged,
            "exec": self._exec,
            "open": self.files.open,
            "print": self._print,
            _VIPER: _viper,
        }

    def run(self, source: str | bytes, name: str, namespace: dict[str, Any] | None = None) -> dict[str, Any]:
        """Run a script, and return its globals. `name` is for tracebacks."""
        namespace = {} if namespace is None else namespace
        self._exec(_compiled(source, name), namespace)
        return namespace

    def module(self, name: str) -> Any:
        modules = self.sys.modules
        if name in modules:
            return modules[name]
        if name in self._library:
            return self._library[name]
        package, _, last = name.rpartition(".")
        parent = self.module(package) if package else None
        for folder in self.sys.path if parent is None else [getattr(parent, "__path__", None)]:
            stem = f"{folder}/{last}" if folder else last
            for file in (f"{stem}/__init__.py", f"{stem}.py") if folder is not None else ():
                try:
                    source = self.files.open(file, "rb").read()
                except OSError:
                    continue
                return self._load(name, file, source, parent)
        raise ImportError(f"no module named '{name}'")

    def is_running(self, frame: FrameType) -> bool:
        """Whether that is the firmware's own code, and not something of the laptop's that it has called."""
        return frame.f_builtins is self._builtins

    def _load(self, name: str, file: str, source: bytes, parent: Any) -> ModuleType:
        module = self.sys.modules[name] = ModuleType(name)
        module.__file__ = file
        if file.endswith("/__init__.py"):
            vars(module)["__path__"] = file.rpartition("/")[0]
        try:
            self.run(source, file, vars(module))
        except BaseException:
            self.sys.modules.pop(name, None)
            raise
        if parent:
            setattr(parent, name.rpartition(".")[2], module)
        return module

    def _import(
        self, name: str, scope: Any = None, _: Any = None, wanted: Sequence[str] | None = (), level: int = 0
    ) -> Any:
        if level:
            package = scope["__name__"].rsplit(".", level - ("__path__" in scope))[0]
            name = f"{package}.{name}".rstrip(".")
        module = self.module(name)
        if not wanted:
            return self.module(name.partition(".")[0])
        for part in wanted:
            if part != "*" and not hasattr(module, part) and hasattr(module, "__path__"):
                setattr(module, part, self.module(f"{name}.{part}"))
        return module

    def _exec(self, source: Any, namespace: dict[str, Any] | None = None, local: Any = None) -> None:
        namespace = sys._getframe(1).f_globals if namespace is None else namespace
        namespace["__builtins__"] = self._builtins
        namespace.setdefault("__name__", "__main__")
        if not isinstance(source, CodeType):
            source = _compiled(source if isinstance(source, str) else bytes(source), "<string>")
        exec(source, namespace, local)

    def _print(self, *values: object, sep: str = " ", end: str = "\n", file: Any = None) -> None:
        (file or self.console).write(sep.join(map(str, values)) + end)


@cache
def compile_kernels() -> None:
    """Load LLVM and compile the firmware's viper functions now, and not when they are first imported."""
    runtime = Runtime()
    for file in (micropython.FIRMWARE / "meter").rglob("*.py"):
        parts = file.relative_to(micropython.FIRMWARE).with_suffix("").parts
        if "boards" not in parts and b"@micropython.viper" in (source := file.read_bytes()):
            with suppress(Exception):  # the import that needs it will tell
                runtime.run(source, "/rom/" + "/".join(parts) + ".py")


@lru_cache(maxsize=512)
def _compiled(source: str | bytes, name: str, mode: str = "exec") -> CodeType:
    """MicroPython does not evaluate annotations, and picks viper functions out while it compiles."""
    text = source if isinstance(source, str) else source.decode()
    program: Any = text
    if "@micropython.viper" in text:
        program = ast.fix_missing_locations(_ViperFinder().visit(ast.parse(text, name, mode)))
    return compile(program, name, mode, __future__.annotations.compiler_flag, dont_inherit=True)


class _ViperFinder(ast.NodeTransformer):
    """Turns each viper function into `name = __viper__("its source", globals())`."""

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        if [ast.unparse(each) for each in node.decorator_list] != ["micropython.viper"]:
            return self.generic_visit(node)
        node.decorator_list = []
        (assignment,) = ast.parse(f"{node.name} = {_VIPER}({ast.unparse(node)!r}, globals())").body
        for part in ast.walk(assignment):
            ast.copy_location(part, node)
        return assignment


def _viper(source: str, namespace: dict[str, Any]) -> Callable[..., Any]:
    from lwmeter.shipped.cpython import viper  # LLVM takes a moment to load

    return viper.function(source, namespace)
