import polars as pl
import pytest

from app.fraud.places import name_keys, name_places

SCHEMA = {"merchant": pl.String, "chain": pl.String, "processor": pl.String, "rows": pl.UInt32}
OTHERS = [f"independent {letter}" for letter in "abcdefgh"]


def places(*rows):
    return pl.DataFrame(rows, SCHEMA, orient="row").with_columns(terminal=pl.lit("t 1"))


def chains(*merchants):
    return name_places(places(*((name, None, None, 1) for name in merchants)))["chain"].to_list()


@pytest.mark.parametrize(
    "spellings",
    [
        ("Joe's Diner", "JOES  DINER", " joe\u2019s-diner. "),
        ("FRESHCO #12", "Freshco12", "\uff26\uff32\uff25\uff33\uff28\uff23\uff2f \uff11\uff12"),
        ("Große Straße", "GROSSE STRASSE"),
        ("Café", "CAFE\u0301"),
        ("İstanbul", "istanbul"),
        ("M 1-2-3", "m1 / 2 / 3"),
    ],
)
def test_case_spacing_and_punctuation_make_no_new_name(spellings):
    assert len(set(name_keys(*spellings))) == 1


def test_other_differences_do():
    names = ("M1-23", "M12-3", "M123", "M1-2-3", "***", "---", "東京", "大阪", "कि", "का", "Cafe", "Café", None)
    assert len(set(name_keys(*names))) == len(names)


def test_each_name_takes_its_commonest_spelling_in_any_order_of_rows():
    given = places(
        ("ACME", "big co", "Pay-Co", 5),
        ("Acme", "Big Co", "payco", 3),
        ("Acme", "Big Co", None, 3),
        ("bar", None, None, 2),
        ("Bar", None, None, 2),
        (None, None, "PAYCO", 1),
        (None, None, None, 1),
    )
    named = name_places(given)
    assert named.select("merchant", "chain", "processor").rows() == [
        *[("Acme", "Big Co", "Pay-Co")] * 3,
        *[("Bar", None, None)] * 2,
        (None, None, "Pay-Co"),
        (None, None, None),
    ]
    assert named.select("rows", "terminal").equals(given.select("rows", "terminal"))
    assert name_places(given.reverse()).equals(named.reverse())
    assert name_places(given.clear()).equals(given.clear())


def test_a_merchant_keeps_each_of_its_processors_and_a_gap_takes_the_commonest():
    named = name_places(places(("m", None, "old", 1), ("m", None, "new", 2), ("m", None, None, 9)))
    assert named["processor"].to_list() == ["old", "new", "new"]


@pytest.mark.parametrize(
    ("merchants", "chain"),
    [
        (("FRESHCO #1234", "Freshco#7", "FRESHCO #12 TORONTO"), "FRESHCO"),
        (("tesco stores 5504", "tesco stores 12", "tesco-stores 6463", "tesco store (68)"), "tesco stores"),
        (("greggs - s0542", "greggs s2156"), "greggs"),
        (("WALMART STORE 0042", "WALMART STORE #43", "WALMART NO. 5"), "WALMART STORE"),
        (("7-Eleven 22", "7-Eleven 23"), "7-Eleven"),
        (("Forever 21 #1", "Forever 21 #2"), "Forever 21"),
        (("FRESHCO #1", "Freshco 1"), None),
        (("M0000123", "M0000124"), None),
        (("M-123", "M-124"), None),
        (("1234", "12 35", "12 36"), None),
        (("merchant 12", "merchant 13"), None),
        (("blinds 2 go", "blinds 4 you"), None),
        (("paypal geoff9", "paypal geoff10"), None),
    ],
)
def test_names_that_differ_by_a_store_number_form_a_chain(merchants, chain):
    assert chains(*merchants, *OTHERS) == [chain] * len(merchants) + [None] * len(OTHERS)


def test_a_stem_that_most_merchants_share_is_no_chain():
    assert chains(*(f"outlet-{n:02}" for n in range(9)), "Aldi 1", "Aldi 2") == [None] * 9 + ["Aldi"] * 2


def test_store_numbers_are_not_read_where_chains_are_given():
    rows = [(name, None, None, 1) for name in ("Aldi 1", "Aldi 2", *OTHERS)]
    assert name_places(places(*rows, ("x", "X", None, 1)))["chain"].drop_nulls().to_list() == ["X"]


def test_stores_marked_with_a_hash_are_a_chain_even_if_they_are_most_of_the_merchants():
    assert chains("FRESHCO #1", "FRESHCO #2", "FRESHCO #3", "Corner Fuel") == ["FRESHCO"] * 3 + [None]
