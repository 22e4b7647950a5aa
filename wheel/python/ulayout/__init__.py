"""Draw and lay out graphs with the `ulayout` command of this package."""

from ._command import program, stand_in
from ._drawing import Drawing, render
from ._errors import Error, GraphWarning
from ._layout import Layout, Route, layout

__all__ = ["Drawing", "Error", "GraphWarning", "Layout", "Route", "layout", "program", "render", "stand_in"]
