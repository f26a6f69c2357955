import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from workers.algorithms import tensor as tensor_module
from workers.algorithms.deflation import remove_entries
from workers.algorithms.tensor import index_tensor, sorted_distinct

shapes = st.lists(st.integers(1, 5), min_size=2, max_size=4)


def cells_of(shape):
    return st.lists(st.tuples(*(st.integers(0, dimension - 1) for dimension in shape)), max_size=60)


def as_coordinates(cells, shape):
    return np.array(cells, np.uint32).reshape(-1, len(shape))


def assert_holds(tensor, values_by_cell):
    """Every mode's slices list exactly these entries, in order."""
    for mode, dimension in enumerate(tensor.shape):
        for index in range(dimension):
            element = tensor.offsets[mode] + index
            run = slice(tensor.starts[element], tensor.ends[element])
            stored = zip(tensor.others[mode, run].tolist(), tensor.values[mode, run].tolist(), strict=True)
            listed = [((*rest[:mode], index, *rest[mode:]), value) for rest, value in stored if value]
            assert listed == sorted(item for item in values_by_cell.items() if item[0][mode] == index)
            assert tensor.degrees[element] == len(listed)
    assert tensor.entries == len(values_by_cell)


@given(shapes, st.data())
def test_slices_hold_what_was_indexed_and_not_removed(shape, data):
    values = {cell: number for number, cell in enumerate(sorted(set(data.draw(cells_of(shape)))), 1)}
    tensor = index_tensor(as_coordinates(list(values), shape), shape, np.array(list(values.values()), np.float32))
    assert_holds(tensor, values)
    for _ in range(3):
        removed = data.draw(cells_of(shape))
        remove_entries(tensor, as_coordinates(removed, shape))
        values = {cell: value for cell, value in values.items() if cell not in removed}
        assert_holds(tensor, values)


@pytest.mark.parametrize("shape", [(3, 4), (3, 1, 4, 2), (2**31, 2**31, 3), (2**31, 2**31, 2**31)])
def test_sorted_distinct_sorts_and_drops_repeats(shape):
    cells = np.random.default_rng(0).integers(shape, size=(50, len(shape))).tolist() * 2
    assert sorted_distinct(as_coordinates(cells, shape), shape).tolist() == sorted(map(list, set(map(tuple, cells))))


def test_indexing_in_batches_reports_progress_and_changes_nothing(monkeypatch):
    monkeypatch.setattr(tensor_module, "ENTRIES_PER_CALL", 4)
    cells = list(np.ndindex(3, 4))
    fractions = []
    tensor = index_tensor(as_coordinates(cells, (3, 4)), (3, 4), progress=lambda done, _: fractions.append(done))
    assert_holds(tensor, dict.fromkeys(cells, 1))
    assert fractions == pytest.approx(np.arange(3) / 3)


def test_an_emptied_slice_is_no_longer_read():
    tensor = index_tensor(as_coordinates(list(np.ndindex(2, 8)), (2, 8)), (2, 8))
    remove_entries(tensor, as_coordinates([(0, target) for target in range(8)], (2, 8)))
    assert (tensor.ends - tensor.starts).tolist() == [0, 8] + [1] * 8


@pytest.mark.parametrize(
    ("cells", "shape", "values", "complaint"),
    [
        ([[0, 2]], (2, 2), None, "outside"),
        ([[-1, 0]], (2, 2), None, "outside"),
        ([[0]], (2,), None, "modes"),
        ([[0, 0, 0]], (2, 2), None, "modes"),
        ([[0, 0]], (2**31, 2), None, "at most"),
        ([[0, 0]], (2, 2), np.zeros(1), "positive"),
    ],
)
def test_what_would_break_a_kernel_is_refused(cells, shape, values, complaint):
    with pytest.raises(ValueError, match=complaint):
        index_tensor(np.array(cells), shape, values)
