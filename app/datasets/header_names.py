"""Writing down the many headers that exports give one column, in lower case and without spacing or punctuation."""

OF_A_PURCHASE = "transaction trans txn tx trx purchase payment auth"


def header_names(stems: str, before: str = "", after: str = "") -> frozenset[str]:
    """Every stem, bare and with each of the words that may come before and after it."""
    return frozenset(
        prefix + stem + suffix
        for prefix in ["", *before.split()]
        for stem in stems.split()
        for suffix in ["", *after.split()]
    )
