"""`import ulayout`, as a user of the installed wheel meets it. `.ci/run` runs this with nothing on PATH."""

import html
import math
import os
import pickle
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
import warnings
from importlib import resources
from pathlib import Path
from unittest import mock

import graphviz
import networkx
import pydot
import ulayout
from IPython.core.formatters import DisplayFormatter

ICON = Path(__file__).resolve().parent.parent / "testdata/cases/web/icon.png"


def texts(svg):
    return [html.unescape(text) for text in re.findall(r">([^<]*)</text>", svg.decode())]


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(mock.patch.dict(os.environ, PATH=str(self.folder)))
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("error", ulayout.GraphWarning)

    def failure(self, *arguments, **options):
        with self.assertRaises(ulayout.Error) as caught:
            ulayout.render(*arguments, **options)
        return caught.exception


class Package(Case):
    def test_it_is_typed_and_runs_the_command_of_its_environment(self):
        self.assertTrue(resources.files("ulayout").joinpath("py.typed").is_file())
        self.assertEqual(ulayout.program().parent, Path(sys.executable).parent.resolve())


class Render(Case):
    def test_it_draws_text_files_and_graphs(self):
        file = self.folder / "a.gv"
        file.write_text('digraph { "Grüße" -> b }', encoding="utf-8")
        for source in [file.read_text(encoding="utf-8"), file, networkx.DiGraph([("Grüße", "b")])]:
            self.assertEqual(texts(ulayout.render(source)), ["Grüße", "b"])
        self.assertTrue(ulayout.render(file, "svgz").startswith(b"\x1f\x8b"))

    def test_options_are_flags(self):
        dot = "digraph { a -> b -> c; a -> c }"
        self.assertEqual(ulayout.render(dot, "plain", reduce=True).count(b"edge"), 2)
        self.assertEqual(ulayout.render(dot, "plain", reduce=False, like=None, cuts=False).count(b"edge"), 3)
        self.assertIn(b"color-scheme:dark", ulayout.render(dot, theme="dark", max_width=5))
        self.assertEqual(texts(ulayout.render("graph { a }", node_attr={"label": "x y"})), ["x y"])
        with self.assertRaises(TypeError):
            ulayout.render(dot, node_attr="shape=box")

    def test_names_and_data_of_a_graph_stay_text(self):
        names = ['say "hi"', "back\\", "a\\nb", '\\"]; x [', "a:b", "<b>", "node", (0, 1), 1, "1"]
        self.assertCountEqual(texts(ulayout.render(networkx.path_graph(names))), map(str, names))
        graph = networkx.Graph()
        for label in ["<init>", "<<b>bold</b>>", "two\\nlines", "<a> -> <b>", "end\\", "<<use>>"]:
            graph.add_node(len(graph), label=label, payload=object())
        shown = ["<init>", "bold", "two", "lines", "<a> -> <b>", "end\\", "<<use>>"]
        self.assertCountEqual(texts(ulayout.render(graph)), shown)
        self.assertEqual(texts(ulayout.render("graph { a }", node_attr={"label": None})), ["a"])


class Errors(Case):
    def test_an_error_has_its_place_and_cause(self):
        error = self.failure("digraph {\n  a -> }")
        self.assertEqual((error.file, error.line, error.column), (None, 2, 8))
        self.assertEqual(error.cause, "expected a node or a subgraph, found `}`")
        self.assertIn("2 |   a -> }", str(error))
        self.assertEqual(pickle.loads(pickle.dumps(error)).line, 2)
        file = self.folder / "bad.gv"
        file.write_text("graph { -- }")
        self.assertEqual(self.failure(file).file, str(file))

    def test_errors_without_a_place_name_their_cause(self):
        self.assertIn("gone.gv", self.failure(self.folder / "gone.gv").cause)
        self.assertIn("doc", self.failure("graph {}", "doc").cause)
        self.assertIn("no graph", self.failure("").cause)
        self.assertIn("--efort", self.failure("graph {}", efort="max").cause)
        error = self.failure("graph {}", effort="huge")
        self.assertIn("huge", error.cause)
        self.assertIsNone(error.line)

    def test_a_timeout_is_an_error(self):
        self.assertIn("timeout", self.failure(networkx.complete_graph(200), effort="max", timeout=0).cause)

    def test_a_warning_points_at_the_caller(self):
        with self.assertWarnsRegex(ulayout.GraphWarning, "unknown colour") as caught:
            ulayout.render("graph { a [color=zork] }")
        self.assertEqual(caught.filename, __file__)


class Notebook(Case):
    def test_a_drawing_shows_itself_with_its_images(self):
        shown, _ = DisplayFormatter().format(ulayout.Drawing(f'graph {{ a [image="{ICON}"] }}'))
        self.assertIn("data:image/png", shown["image/svg+xml"])

    def test_a_drawing_to_explore_is_the_page_in_a_frame(self):
        shown, _ = DisplayFormatter().format(ulayout.Drawing("graph { a }", explore=True))
        page = re.fullmatch(r'<iframe [^>]*sandbox=[^>]*srcdoc="([^"]*)"></iframe>', shown["text/html"])[1]
        self.assertEqual(html.unescape(page).encode(), ulayout.render("graph { a }", "html"))

    def test_it_is_saved_by_suffix(self):
        ulayout.Drawing("graph { a }", node_attr={"shape": "box"}).save(self.folder / "a.plain")
        self.assertRegex((self.folder / "a.plain").read_text(), "node a .* box")


class Layout(Case):
    def test_routes_join_the_positions(self):
        for kind in [networkx.Graph, networkx.DiGraph, networkx.MultiGraph, networkx.MultiDiGraph]:
            for engine in ["dot", "neato"]:
                graph = kind([((0, 0), 1), (1, "1"), (1, "1"), ("1", (0, 0)), (1, 1)])
                drawn = ulayout.layout(
                    graph, engine=engine, node_attr={"shape": "circle", "fixedsize": True, "label": ""}
                )
                self.assertEqual(len(set(drawn.positions.values())), 3)
                self.assertEqual(list(drawn.routes), list(graph.edges))
                for (tail, head, *_), route in drawn.routes.items():
                    self.assertEqual(len(route.points) % 3, 1)
                    self.assertEqual(route.head_tip is not None, graph.is_directed())
                    for node, end in [(tail, route.points[0]), (head, route.head_tip or route.points[-1])]:
                        self.assertAlmostEqual(math.dist(end, drawn.positions[node]), drawn.sizes[node][0] / 2, delta=2)

    def test_data_are_attributes(self):
        graph = networkx.DiGraph()
        graph.add_node("a", shape="box", width=2, height=1)
        graph.add_edge("a", "b", label="to", dir="both")
        drawn = ulayout.layout(graph)
        route = drawn.routes["a", "b"]
        self.assertEqual((drawn.sizes["a"], drawn.width), ((144, 72), 144))
        self.assertTrue(drawn.height > route.tail_tip[1] > route.label[1] > route.head_tip[1] > 0)
        graph.graph["graph"] = {"rankdir": "LR"}
        positions = ulayout.layout(graph).positions
        self.assertGreater(positions["b"][0], positions["a"][0] + 72)

    def test_an_edge_that_is_not_drawn_has_no_points(self):
        drawn = ulayout.layout(networkx.DiGraph(["ab", "bc", "ac"]), reduce=True)
        self.assertEqual([edge for edge, route in drawn.routes.items() if not route.points], [("a", "c")])

    def test_a_graph_may_be_empty(self):
        self.assertEqual(ulayout.layout(networkx.Graph()).positions, {})


class StandIn(Case):
    def test_graphviz_and_pydot_find_the_program(self):
        source = graphviz.Source("digraph { a -> {b c} }")
        with self.assertRaises(graphviz.ExecutableNotFound):
            source.pipe(format="svg")
        ulayout.stand_in()
        self.assertEqual(texts(source.unflatten(stagger=2).pipe(format="svg")), ["a", "b", "c"])
        self.assertEqual(texts(pydot.graph_from_dot_data("graph { a }")[0].create_svg(prog="twopi")), ["a"])
        self.assertEqual(len(networkx.nx_pydot.graphviz_layout(networkx.cycle_graph(4))), 4)

    def test_it_goes_before_another_dot_and_only_once(self):
        (self.folder / "dot").touch(0o755)
        ulayout.stand_in()
        ulayout.stand_in()
        self.assertEqual(Path(shutil.which("dot")).resolve(), ulayout.program())
        self.assertEqual(os.get_exec_path()[1:], [str(self.folder)])

    def test_the_links_last_as_long_as_the_process_that_made_them(self):
        script = """if True:
            import os, shutil, sys, ulayout
            ulayout.stand_in()
            if os.fork() == 0:
                sys.exit()
            os.wait()
            print(shutil.which("dot"), end="")"""
        link = Path(subprocess.check_output([sys.executable, "-c", script], text=True))
        self.assertEqual((link.name, link.parent.exists()), ("dot", False))


if __name__ == "__main__":
    unittest.main()
