"""Which of several columns is the amount, and the columns beside it that give its sign and its currency."""

from app.datasets.header_names import header_names
from workers.ingest.cells import NO_NUMBER
from workers.ingest.formats.raw import RawTable
from workers.ingest.formats.sampling import all_fit, all_values, first_values, most_first_fit

BILLED_NAMES = tuple(
    header_names(f"{stem}amount {stem}amt {stem}grossamount {stem}grossamt amount{stem}", before="cardholder")
    for stem in ("billing", "billed", "bill", "settlement", "settled")
)
"""In order of preference. Unlike the amount at the till, these are in one currency."""
SIGN_NAMES = header_names(
    "debitcredit creditdebit debitorcredit creditordebit drcr crdr dc cdtdbt", after="indicator ind flag code"
) | header_names("transactiontype txntype transtype")
SIGN = r"(?i)^(?:d|dr|db|dbit|debit|c|cr|crdt|credit)$"
CURRENCY_NAMES = header_names("currency cur curr ccy", before="original transaction txn trans", after="code")


def holds_numbers(table: RawTable, index: int) -> bool:
    return most_first_fit(table, index, r"\d")


def holds_words(table: RawTable, index: int) -> bool:
    """Whether any cell, however late, has something like `pending` in place of a number. The header may recur."""
    harmless = [word.lower() for word in (*NO_NUMBER, *(table.header or []))]
    words = (values.filter(values.str.contains(r"^\D*\p{L}\D*$")) for values in all_values(table, index))
    return not all(each.str.to_lowercase().is_in(harmless).all() for each in words)


def gives_sign(table: RawTable, index: int, amount: int) -> bool:
    """Amounts that have signs of their own need no other."""
    return (
        all_fit(table, index, SIGN) and not first_values(table, amount).str.contains(r"[-(\u2212].*\d|\d-|[CD]R$").any()
    )


def has_several_currencies(table: RawTable, index: int) -> bool:
    return most_first_fit(table, index, "^[A-Z]{3}$") and first_values(table, index).drop_nulls().n_unique() > 1
