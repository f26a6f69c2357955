"""TeraCom on Spark: the local engine's search, over edges that the executors hold."""

import numpy as np

from app.catalog.teracom import TeraComParams
from workers.algorithms.progress import Progress, share
from workers.algorithms.teracom.search import search
from workers.analyses.community_results import community_results, named_edges
from workers.analyses.contract import Outcome, Snapshot, Stopwatch
from workers.analyses.teracom import describe, options_of, summarise
from workers.spark.cluster import Cluster
from workers.spark.distributed_edges import DistributedEdges
from workers.spark.edge_partitions import read_edges
from workers.spark.edge_spool import EdgeSpool
from workers.spark.session import connect


def run(dataset: Snapshot, params: TeraComParams, progress: Progress) -> Outcome:
    with connect(dataset.spark_master, progress) as cluster:
        return run_on(cluster, dataset, params)


def run_on(cluster: Cluster, dataset: Snapshot, params: TeraComParams) -> Outcome:
    progress, stopwatch = cluster.report, Stopwatch()
    with stopwatch.phase("read"):
        graph, partitions = read_edges(cluster, dataset, params, share(progress, 0.02, 0.06))
    with stopwatch.phase("index"):
        tensor = DistributedEdges(cluster, partitions, graph.shape)
    edges = tensor.entries
    with stopwatch.phase("search"):
        communities = [
            describe(community, np.split(community.edges, tensor.offsets[1:-1]), graph.edges, graph)
            for community in search(tensor, options_of(params, dataset.facts), share(progress, 0.1, 0.9))
        ]
    with stopwatch.phase("describe"):
        progress(0.9, "fetching the communities' edges")
        spool = EdgeSpool()
        for by_community in tensor.peeled_edges():
            spool.add(by_community)
        partitions.release()
        results = community_results(communities, graph, share(progress, 0.95, 1))
        results["edges"] = named_edges(spool.runs(graph), graph)
    summary = summarise(communities, graph, edges, tensor.entries, params) | {"seconds": stopwatch.seconds}
    return Outcome(summary, results)
