"""Write a second simulated issuer's feed, which breaks the assumptions of `simulate_issuer`, and its truth.

    python -m benchmarks.simulate_bank OUT_DIR [--cards 20000] [--seed 0] [--quiet] [--without TRAIT...]

All of it is invented. The tables are those of `simulate_issuer`, with `declined` among the transactions and the shape
of its `delay` beside each breach. Merchants have several spellings, so grade with `benchmarks.score_names`.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import polars as pl

from benchmarks.bank_traffic import Bank, honest_traffic
from benchmarks.feed_files import Tables, write_tables
from benchmarks.mess.breaches import BreachKind
from benchmarks.mess.tables import plant

__all__ = ["Bank", "simulate"]

OTHER_CURRENCY = 150
KINDS = (
    # Name, level, trade, count in 20,000 cards; then the ranges of days, exposed cards, rate and typical delay.
    BreachKind("chain", "chain", "shop", 2, (25, 60), (400, 2_500), (0.05, 0.12), (15, 45)),
    BreachKind("processor", "processor", "shop", 1, (25, 60), (400, 2_500), (0.05, 0.12), (15, 45)),
    BreachKind("fare_machine", "merchant", "fares", 1, (14, 40), (100, 800), (0.1, 0.25), (8, 30)),
    BreachKind("running", "merchant", "shop", 2, (55, 85), (200, 1_200), (0.12, 0.25), (5, 15), running=True),
    BreachKind("shop_malware", "merchant", "shop", 3, (20, 70), (150, 1_200), (0.07, 0.22), (15, 55)),
    BreachKind("web_skimmer", "merchant", "web", 3, (10, 60), (150, 1_200), (0.07, 0.22), (7, 45)),
    BreachKind("till_skimmer", "terminal", "shop", 4, (7, 30), (70, 500), (0.15, 0.4), (6, 30)),
    BreachKind("atm_skimmer", "terminal", "atm", 2, (3, 12), (35, 300), (0.3, 0.6), (3, 10), ("gamma", "waves")),
    BreachKind("atm_cloning", "terminal", "atm", 1, (3, 12), (35, 300), (0.3, 0.6), (1, 3), ("same_evening",)),
)


def simulate(bank: Bank, seed: int) -> Tables:
    kinds = [replace(kind, count=max(1, round(kind.count * bank.cards / Bank.cards))) for kind in KINDS]
    tables = plant(honest_traffic(bank, seed), kinds, bank, seed)
    if bank.hidden_chains:
        tables["transactions"] = tables["transactions"].drop("chain")
    if bank.other_currency:
        for name in ("transactions", "reports"):
            tables[name] = tables[name].with_columns((pl.col("amount") * OTHER_CURRENCY).round())
    return tables


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("out", type=Path)
    parser.add_argument("--cards", type=int, default=Bank.cards, help="about 50 transactions each")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--quiet", action="store_true", help="no breach at all")
    traits = Bank().switches()
    parser.add_argument("--without", nargs="+", default=[], choices=traits, metavar="TRAIT", help=", ".join(traits))
    args = parser.parse_args()
    bank = Bank(cards=args.cards, breached=not args.quiet).only(*set(traits) - set(args.without))
    write_tables(simulate(bank, args.seed), args.out)


if __name__ == "__main__":
    main()
