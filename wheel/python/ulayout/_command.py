"""Finds and runs the command."""

from __future__ import annotations

import atexit
import functools
import os
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path
from typing import Union

from ._dot import Value, spell
from ._errors import Error, report

Option = Union[Value, "os.PathLike[str]", Mapping[str, Value], None]

_NAME = "ulayout.exe" if os.name == "nt" else "ulayout"
_ATTRIBUTE_FLAGS = {"graph_attr": "-G", "node_attr": "-N", "edge_attr": "-E"}
# The other flags that are on or off take no value.
_VALUED_SWITCHES = {"cuts", "presolve"}


@functools.cache
def program() -> Path:
    """The command that was installed with this module, whatever `PATH` holds."""
    try:
        recorded = [Path(str(file.locate())) for file in metadata.files("ulayout") or [] if file.name == _NAME]
    except metadata.PackageNotFoundError:
        recorded = []
    # `pip install --target` puts it in the first place, and records another.
    for path in [Path(__file__).parent.parent / "bin" / _NAME, *recorded]:
        if path.is_file():
            return path.resolve()
    raise Error("the ulayout command is missing from this environment: install the package again")


def run(source: str | Path, format: str, options: Mapping[str, Option], timeout: float | None) -> bytes:
    """Draws DOT text or a file. Public functions call this directly, so that warnings name their caller."""
    command = [str(program()), f"-T{format}"]
    for name, value in options.items():
        command += _flags(name, value)
    if isinstance(source, Path):
        # No file is taken for a flag this way.
        command.append(os.path.join(os.curdir, source) if str(source).startswith("-") else str(source))
    text = source.encode() if isinstance(source, str) else b""
    try:
        done = subprocess.run(command, input=text, capture_output=True, timeout=timeout, check=False)
    except subprocess.TimeoutExpired:
        raise Error(f"no drawing after {timeout} seconds: raise the timeout, or lower the effort") from None
    report(done.returncode, done.stderr.decode(errors="replace"), stacklevel=3)
    if not done.stdout:
        raise Error("the input holds no graph")
    return done.stdout


def _flags(name: str, value: Option) -> list[str]:
    if value is None:
        return []
    if isinstance(value, Mapping) != (name in _ATTRIBUTE_FLAGS):
        raise TypeError(f"{name} cannot be a {type(value).__name__}")
    if isinstance(value, Mapping):
        given = {key: setting for key, setting in value.items() if setting is not None}
        return [f"{_ATTRIBUTE_FLAGS[name]}{key}={spell(setting)}" for key, setting in given.items()]
    flag = "--" + name.replace("_", "-")
    if isinstance(value, bool) and name not in _VALUED_SWITCHES:
        return [flag] if value else []
    return [f"{flag}={os.fspath(value) if isinstance(value, os.PathLike) else spell(value)}"]


def stand_in() -> None:
    """Makes `dot`, `neato` and the rest mean ulayout, for `graphviz`, pydot and all else that this process starts.

    It puts a folder with just those names first on `PATH`.
    """
    folder = _links()
    others = [entry for entry in os.get_exec_path() if entry != folder]
    os.environ["PATH"] = os.pathsep.join([folder, *others])


@functools.cache
def _links() -> str:
    folder = tempfile.mkdtemp(prefix="ulayout-")
    maker = os.getpid()
    # A forked worker that ends must leave the links to its parent.
    atexit.register(lambda: shutil.rmtree(folder, ignore_errors=True) if os.getpid() == maker else None)
    done = subprocess.run([program(), "--link", folder], capture_output=True, check=False)
    # Its warnings are about the `PATH` that is being mended.
    if done.returncode != 0:
        raise Error(done.stderr.decode(errors="replace").strip().removeprefix("Error: "))
    return folder
