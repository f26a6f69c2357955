"""What the docs claim of the graph algorithms, through HTTP, on public and on planted data."""

import gzip

import pytest

from tests.planted_graphs import best_match, blocks_in, disjoint_blocks, overlapping_cubes, uniform_noise

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def flights(api, shared):
    routes = shared("data/openflights/routes.dat").read_bytes()
    return {
        directed: api.upload("graph", routes, source=3, target=5, label=1, directed=directed)
        for directed in (True, False)
    }


def found_by_com2(api, planted):
    job = api.run("com2", api.upload("graph", planted.rows()))
    return blocks_in(api.frame(job["links"]["members"]))


def test_com2_compresses_openflights_into_its_airlines(api, flights):
    dataset = flights[True]
    together, apart = (api.run("com2", dataset, node_sets=sets, max_communities=50) for sets in ("shared", "separate"))
    communities = api.items(together["links"]["communities"])
    airports_of = [(set(community["top"]["label"]), community["sizes"]["node"]) for community in communities]

    assert {"rows": 67_663, "nodes": 3425, "labels": 568}.items() <= dataset["stats"].items()
    assert sum(community["bits_saved"] for community in communities) >= 230_000
    assert any(airlines >= {"CA", "CZ", "MU"} for airlines, _ in airports_of)
    assert any(airlines >= {"AA", "UA", "US"} for airlines, _ in airports_of)
    assert any(airlines == {"FR"} and airports >= 40 for airlines, airports in airports_of)
    assert api.frame(apart["links"]["communities"])["bits_saved"].sum() >= 350_000


def test_com2_recovers_planted_blocks_and_finds_none_in_noise(api):
    sizes, shape = [(30, 30, 10), (20, 20, 20), (15, 25, 8)], (1000, 1000, 200)
    dense, sparse = (disjoint_blocks(sizes, shape, density, noise=2000) for density in (0.6, 0.45))
    cubes = overlapping_cubes(20, 0.5, shape)

    assert set(found_by_com2(api, dense)) == set(dense.blocks)
    found = found_by_com2(api, sparse)
    assert min(best_match(block, found) for block in sparse.blocks) >= 0.9
    assert set(found_by_com2(api, cubes)) == set(cubes.blocks)
    assert found_by_com2(api, uniform_noise(100_000, (10_000,) * 3)) == []


def test_teracom_splits_openflights_into_markets(api, flights):
    tops = [community["top"] for community in api.items(api.run("teracom", flights[True])["links"]["communities"])]
    markets = [("source", hub) for hub in ("ATL", "PEK", "DEL", "GRU", "SYD")] + [("label", "FR"), ("label", "LH")]

    assert len({[leader in top[role] for top in tops].index(True) for role, leader in markets}) == len(markets)


def test_hycom_and_faststep_rebuild_openflights_with_few_errors(api, flights):
    hycom, faststep = api.run("hycom", flights[False], max_communities=10), api.run("faststep", flights[False])
    factors = api.frame(faststep["links"]["factors"]).pivot("component", index="id", values="value").fill_null(0)
    values, ids = factors.drop("id").to_numpy(), factors["id"]
    linked = zip(
        *(ids.gather(side) for side in (values @ values.T >= faststep["summary"]["tau"]).nonzero()), strict=True
    )
    routes = api.frame(f"/v1/datasets/{flights[False]['id']}/rows").select("source", "target").rows()
    wrong = [pair for pair in set(linked) ^ {*routes, *(route[::-1] for route in routes)} if pair[0] != pair[1]]

    assert hycom["summary"]["errors"] <= 0.81 * hycom["summary"]["edges"]
    assert faststep["summary"]["errors"] == len(wrong) <= 22_500


def test_abacus_counts_all_closed_sets_of_openflights_and_keeps_the_best(api, flights):
    job = api.run("abacus", flights[False])

    assert job["summary"]["found"] > 400_000
    assert job["summary"]["truncated"]
    assert api.read(job["links"]["communities"])["total"] == 10_000
    assert api.read(job["links"]["members"], community=10_000)["items"]


def test_tensorcast_keeps_up_with_recency_on_vis(api, shared):
    papers, coauthors = (shared(f"data/vis/{name}_year.csv").read_bytes() for name in ("author_venue", "coauthor"))
    dataset = api.upload("graph", papers, source="author", target="venue", bipartite=True)
    context = api.upload("graph", coauthors, directed=False)

    for relations, target in (("all", 0.387), ("new", 0.055)):
        job = api.run("tensorcast", dataset, context=context["id"], until=2022, relations=relations)
        forecast = api.frame(job["links"]["forecasts"])
        hits = forecast.join(
            api.frame(f"/v1/datasets/{dataset['id']}/rows"), on=["source", "target", "time"], how="semi"
        )
        assert job["summary"]["backtest"]["forecast"][0]["precision"]["blend"] == hits.height / 1000 >= target


@pytest.mark.parametrize(
    ("name", "rows", "nodes", "directed", "bipartite"),
    [
        ("CA-GrQc.txt", 28_980, 5_242, True, False),
        ("out.moreno_crime_crime", 1_476, 829 + 551, True, True),
        ("out.sociopatterns-infectious", 17_298, 410, False, False),
        ("ash85.mtx", 304, 85, False, False),
    ],
)
def test_a_published_file_brings_its_own_conventions(api, shared, name, rows, nodes, directed, bipartite):
    content = gzip.compress(shared(f"data/formats/{name}").read_bytes())
    dataset, overruled = api.upload("graph", content), api.upload("graph", content, directed=not directed)

    assert (dataset["stats"]["rows"], dataset["stats"]["nodes"]) == (rows, nodes)
    assert (dataset["directed"], dataset["bipartite"], overruled["directed"]) == (directed, bipartite, not directed)
