#!/usr/bin/env python3
"""Draw with the Python packages that call Graphviz, in an environment that has only the wheel in its place.

Run it with nothing but that environment's `bin` on PATH, as `.ci/run` does.
"""

import importlib
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

graphviz, pydot, networkx, diagrams, compute = map(
    importlib.import_module, ["graphviz", "pydot", "networkx", "diagrams", "diagrams.aws.compute"]
)
PNG = b"\x89PNG"


def try_programs() -> None:
    for name in ["dot", "neato", "fdp", "sfdp", "twopi", "circo", "tred", "unflatten", "acyclic", "gvpr"]:
        assert Path(shutil.which(name) or "").parent == Path(sys.executable).parent, name
        assert b"(ulayout " in subprocess.run([name, "-V"], capture_output=True, check=True).stderr, name


def try_libraries() -> None:
    source = graphviz.Source("digraph { a -> {b c} }").unflatten(stagger=2)
    assert "minlen=2" in source.source
    assert source.pipe(format="png").startswith(PNG)
    assert b"<title>b</title>" in pydot.graph_from_dot_data("graph { a -- b }")[0].create_svg(prog="twopi")
    assert len(set(networkx.nx_pydot.graphviz_layout(networkx.cycle_graph(4)).values())) == 4
    with diagrams.Diagram("services", show=False):
        compute.EC2("web") >> compute.Lambda("worker")
    assert Path("services.png").read_bytes().startswith(PNG)


def try_sphinx() -> None:
    Path("conf.py").write_text('extensions = ["sphinx.ext.graphviz"]\n')
    Path("index.rst").write_text("Title\n=====\n\n.. digraph:: example\n\n   a -> b\n")
    subprocess.run(["sphinx-build", "--quiet", "--fail-on-warning", ".", "html"], check=True)
    (picture,) = Path("html/_images").glob("*.png")
    assert picture.read_bytes().startswith(PNG)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        try_programs()
        try_libraries()
        try_sphinx()
