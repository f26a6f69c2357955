"""Keeps compiled kernels on disk, in place of Numba's own cache.

A kernel's machine code includes the kernels that it calls and the constants that it reads. Numba's cache looks only at
the kernel's own file, so it goes on running old code after a change to another. Here the key covers the module and all
that it imports from the project.

Each entry is one file, MODULE.KERNEL.SOURCES.VARIANT.nbc, which appears by a rename. There is no index, so processes
that share the folder cannot overwrite each other's entries.
"""

import ast
import hashlib
import pickle
import secrets
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, NamedTuple

import numba
import structlog
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps
from numba.misc.appdirs import AppDirs

PROJECT_ROOT = Path(__file__).parents[2]
PROJECT_PACKAGES = ("app", "workers")

log = structlog.get_logger()


class KernelCache(NullCache):  # type: ignore[misc]
    def __init__(self, function: FunctionType) -> None:
        if function.__closure__:
            raise TypeError(f"The kernel {function.__qualname__} is a closure, whose values the key would miss.")
        self._source, self._name = Path(function.__code__.co_filename), function.__qualname__
        # Taken at import, because the files may change under a process that goes on running the old code.
        self._sources_digest = _sources_digest(self._source)

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        for folder in _cache_folders(self._source):
            # An entry that is absent, cut short, or made for a class that has since moved is compiled again.
            with suppress(OSError, EOFError, pickle.UnpicklingError, ImportError, AttributeError):
                entry = folder / self._file_name(signature, context.codegen())
                stored_signature, compiled = pickle.loads(entry.read_bytes())
                if stored_signature == signature:
                    return CompileResult._rebuild(context, *compiled)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # It holds addresses in this process.
            return
        content = dumps((signature, compiled._reduce()))
        for folder in _cache_folders(self._source):
            with suppress(OSError):
                _write_atomically(folder / self._file_name(signature, compiled.codegen), content)
                self._remove_outdated(folder)
                return
        _warn_once_of_no_cache()

    def _file_name(self, signature: Any, codegen: Any) -> str:
        variant = _digest(repr((signature, codegen.magic_tuple(), sys.implementation.cache_tag)).encode())
        return f"{self._source.stem}.{self._name}.{self._sources_digest}.{variant}.nbc"

    def _remove_outdated(self, folder: Path) -> None:
        """The entries for other versions of this module, and for modules that are gone."""
        for entry in folder.glob("*.nb[ci]"):
            source = self._source.with_stem(entry.name.partition(".")[0])
            if not source.exists() or (source == self._source and self._sources_digest not in entry.name):
                entry.unlink(missing_ok=True)


def _cache_folders(source: Path) -> tuple[Path, Path]:
    """Both are read, so a cache that was filled beforehand serves on a read-only disk. The first writable one grows."""
    package = f"{source.parent.name}_{_digest(bytes(source.parent))}"
    chosen = Path(numba.config.CACHE_DIR, package) if numba.config.CACHE_DIR else source.parent / "__pycache__"
    return chosen, Path(AppDirs(appname="numba", appauthor=False).user_cache_dir, package)


def _write_atomically(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{secrets.token_hex(8)}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@cache
def _warn_once_of_no_cache() -> None:
    log.warning("kernels_not_cached", remedy="Each process compiles anew. Set NUMBA_CACHE_DIR to a writable folder.")


@cache
def _sources_digest(source: Path) -> str:
    seen, waiting = set(), {source}
    while waiting:
        seen |= waiting
        waiting = {imported for each in waiting for imported in _read_module(each).imports} - seen
    return _digest(repr((numba.__version__, sorted(_read_module(each).digest for each in seen))).encode())


class _Module(NamedTuple):
    digest: str
    imports: frozenset[Path]


@cache
def _read_module(source: Path) -> _Module:
    text = source.read_bytes()
    names = [name.split(".") for name in _imported_names(ast.parse(text).body, source)]
    stems = [PROJECT_ROOT.joinpath(*name) for name in names if name[0] in PROJECT_PACKAGES]
    files = (file for stem in stems for file in (stem.with_suffix(".py"), stem / "__init__.py"))
    return _Module(_digest(source.name.encode() + text), frozenset(filter(Path.is_file, files)))


def _imported_names(statements: list[ast.stmt], source: Path) -> Iterator[str]:
    """Every dotted name that may be a module. A kernel sees only globals, so imports inside functions do not count."""
    for statement in statements:
        if isinstance(statement, ast.FunctionDef | ast.ClassDef):
            continue
        for node in ast.walk(statement):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                package = source.relative_to(PROJECT_ROOT).parts[: -node.level] if node.level else ()
                module = ".".join(filter(None, (*package, node.module)))
                yield from (module, *(f"{module}.{alias.name}" for alias in node.names))


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
