"""The order in which a table's columns are given their roles."""

from workers.ingest.columns.finder import ColumnFinder, ColumnIndexes
from workers.ingest.columns.headings import Headings
from workers.ingest.columns.reports import ReportColumnFinder
from workers.ingest.columns.supplementary import SupplementaryColumnFinder
from workers.ingest.formats.raw import RawTable
from workers.ingest.messages import Notes
from workers.ingest.request import ReadRequest


def map_columns(table: RawTable, request: ReadRequest, headings: Headings, notes: Notes) -> ColumnIndexes:
    finder = ReportColumnFinder if request.kind == "fraud_reports" else ColumnFinder
    indexes = finder(table, request, headings, notes).find()
    return SupplementaryColumnFinder(table, request, headings, notes).added_to(indexes)
