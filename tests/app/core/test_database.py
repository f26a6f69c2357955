import pytest
from sqlalchemy import URL, text
from sqlalchemy.exc import OperationalError

from app.core.database import Database, is_disk_full


@pytest.mark.parametrize(
    ("statement", "is_full"), [("CREATE TABLE big AS SELECT zeroblob(100000)", True), ("SELECT * FROM absent", False)]
)
def test_a_full_database_is_told_from_other_faults(tmp_path, statement, is_full):
    with Database(URL.create("sqlite", database=str(tmp_path / "db"))).write() as session:
        session.execute(text("PRAGMA max_page_count=3"))
        with pytest.raises(OperationalError) as raised:
            session.execute(text(statement))
        session.rollback()

    assert is_disk_full(raised.value) == is_full
