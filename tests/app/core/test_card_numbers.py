import pytest

from app.core.card_numbers import hide_card_numbers


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("purchases.csv", "purchases.csv"),
        ("4111 1111-1111 1111_20250106101502.csv", "[card]_20250106101502.csv"),
        ("378282246310005.csv", "[card].csv"),
        ("4111111111111111-2025.csv", "[card]-2025.csv"),
    ],
)
def test_a_files_name_loses_only_its_card_numbers(name, shown):
    assert hide_card_numbers(name, of_any_issuer=True) == shown
