"""GML, GEXF, Pajek, adjacency lists and matrices, and the layouts of well-known collections."""

import igraph
import pytest

from tests.workers.ingest.uploads import problem_with, read, refusal, utc

PATH = [("a", "b"), ("b", "c")]
NODES = '<nodes><node id="0" label="a"/><node id="1" label="b"/></nodes>'


@pytest.mark.parametrize("form", ["gml", "pajek"])
@pytest.mark.parametrize("directed", [True, False])
def test_what_igraph_writes(tmp_path, form, directed):
    names = ["Ann Lee", "R&D", "c"]
    graph = igraph.Graph([(0, 1), (1, 2)], directed=directed, edge_attrs={"weight": [1.234, 2]})
    graph.vs["name"] = names
    graph.write(str(tmp_path / "graph"), form)
    reading = read((tmp_path / "graph").read_bytes())
    ends = list if directed else sorted
    assert [(*ends(row[:2]), row[2]) for row in reading.rows] == [(*names[:2], 1.234), (*names[1:], 2)]
    assert reading.layout.directed == directed


@pytest.mark.parametrize(
    ("content", "rows", "directed", "bipartite"),
    [
        (
            'graph [ edge [ source 1 target 2 value 3 graphics [ width 1 ] ]\nnode [ id 1 label "a\nb" ] directed 1 ]',
            [("a b", "2", 3)],
            True,
            None,
        ),
        (
            'graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] edge [ source 1 target 2 ] ]',
            [("1", "2")],
            False,
            None,
        ),
        (
            f'<gexf><graph>{NODES}<edges><edge source="0" target="1" weight="1.234"/></edges></graph></gexf>',
            [("a", "b", 1.234)],
            False,
            None,
        ),
        (
            '<gexf><graph defaultedgetype="directed"><attributes class="edge"><attribute id="0" title="layer">'
            '<default>x</default></attribute></attributes><edges><edge source="a" target="b"/><edge source="b" '
            'target="c" type="mutual"><attvalues><attvalue for="0" value="y"/></attvalues></edge></edges></graph>'
            "</gexf>",
            [("a", "b", "x"), ("b", "c", "y"), ("c", "b", "y")],
            True,
            None,
        ),
        (
            '% note\n*Vertices 3\n1 "a" 0.1 0.2\n2 b\n3 c\n*Arcslist\n1 2\n2 3\n*Partition p\n*Vertices 3\n1\n',
            PATH,
            True,
            None,
        ),
        ('*Vertices 2\n*Edges :1 "kin"\n1 2 c Red\n', [("1", "2", "kin")], False, None),
        ("*Vertices 3 1\n*Matrix\n0 2\n", [("1", "3", 2)], True, None),
        ("#write.py\n# GMT Thu Jan 16 09:30:00 2025\n# \na b\nb c\nc\n", PATH, None, None),
        (",a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\n", PATH, None, None),
        ("\ta\tb\na\t0\t1\nb\t2.5\t0\n", [("a", "b", 1), ("b", "a", 2.5)], None, None),
        ('"a" "b" "c"\n"a" 0 1 0\n"b" 0 0 1\n"c" 0 0 0\n', PATH, None, None),
        ("0.0 1.0 0.0\n0.0 0.0 1.0\n0.0 0.0 0.0\n", [("0", "1"), ("1", "2")], None, None),
        ("0 1 5\n1 0 2\n2 1 0\n", [("0", "1"), ("1", "0"), ("2", "1")], None, None),
        (":START_ID(User),:END_ID(Film),weight:float,:TYPE\n1,1,2.5,SAW\n", [("1", "1", "SAW", 2.5)], None, True),
        ("user_id,item_id,timestamp,state_label,features\n0,0,5.0,0,0.1,0.2\n", [("0", "0", 5)], None, True),
        ("year,nation,trading nation,weight\n1986,a,b,2\n", [("a", "b", 1986, 2)], None, None),
        ("sptensor\n3\n2 2 2\n1\n1 2 1 0.5\n", [("1", "2", "1", 0.5)], None, None),
        ("# FROSTT\n2 1\n2 2\n1 2 0.5\n", [("1", "2", 0.5)], None, None),
        ("(0, (1, 2)) ('a', 1) {}\n", [("(0, (1, 2))", "('a', 1)")], None, None),
        ("#TYPE multilayer\n#LAYERS\nL,L,DIRECTED\n#EDGES\na,L,b,L\n", [("a", "b", "L")], True, None),
        (
            "#TYPE multilayer\n#EDGE ATTRIBUTES\nL,L,weight,NUMERIC\nL,M,cost,NUMERIC\n#EDGES\na,L,b,L,2\n",
            [("a", "b", "L", 2)],
            False,
            None,
        ),
        ("% asym\n1 2 1 60\n", [("1", "2", utc(1970, 1, 1, 0, 1), 1)], True, False),
    ],
)
def test_a_format_is_known_by_its_content(content, rows, directed, bipartite):
    reading = read(content)
    assert (reading.rows, reading.layout.directed, reading.layout.bipartite) == (rows, directed, bipartite)


def test_lists_and_matrices_that_could_be_tables_need_their_format():
    content = "a b\nb c d e\nc d\n"
    assert "format=adjlist" in refusal(content)
    assert len(read(content, format="adjlist").rows) == 5
    assert read("a: b, c\n", format="adjlist").rows == [("a", "b"), ("a", "c")]
    reading = read("0 2 0\n1 0 0\n", format="matrix")
    assert (reading.rows, reading.layout.bipartite) == ([("0", "1", 2), ("1", "0", 1)], True)


def test_a_konect_weight_may_first_appear_late():
    assert read("% sym\n" + "1 2\n" * 200 + "2 3 5\n")["weight"] == [1] * 200 + [5]


def test_a_konect_part_keeps_the_steps_of_its_dataset():
    assert read("% sym\n1 2 1 60\n", first=read("source,target,weight,time\n1,2,1,5\n"))["time"] == [60]


@pytest.mark.parametrize(
    ("content", "line", "words"),
    [
        ("graph [\nedge [ source 1 target 2 ]\n", 2, "closing bracket"),
        ("graph [\nedge [ source 1 ] ]", 2, "a source and a target"),
        ('graph [\nnode [ label "a ] ]\n', 2, "closing quote"),
        ("graph [ ]\ngraph [ ]", 2, "second graph"),
        ("*Vertices 2\n*Arcs\n1 3\n", 3, "up to the 2"),
        ("*Vertices 2\n*Arks\n1 2\n", 2, "a section"),
        ("Ann Lee Bob {}\na b {}\n", 1, "not two ids"),
        ("Lee, Ann Bob {}\na b {}\n", 1, "not two ids"),
        ("sptensor\n2\n2 2\n2\n1 2 0.5\n", None, "declares 2 entries"),
    ],
)
def test_a_refusal_names_its_line(content, line, words):
    problem = problem_with(content)
    assert (problem.line, words in problem.detail) == (line, True)


def test_xml_is_known_by_its_root_below_any_comment_and_is_never_offered_as_csv():
    comment = f'<?xml version="1.0"?><!-- {"note " * 20_000} -->'
    assert read(comment + '<graphml><graph><edge source="a" target="b"/></graph></graphml>').rows == PATH[:1]
    assert not problem_with(comment + "<svg/>").remedies
    assert "DOCTYPE" in refusal('<!DOCTYPE gexf [<!ENTITY e "a">]><gexf/>')


def test_the_football_network(shared):
    reading = read(shared("data/football/football.gml").read_bytes())
    teams = {*reading["source"], *reading["target"]}
    assert (len(reading.rows), len(teams), "Iowa" in teams, reading.layout.directed) == (613, 115, True, False)
