"""A simulated bank's honest card use: commuters in a town of districts, with stores that come and go."""

from dataclasses import dataclass
from datetime import date
from itertools import product

import numpy as np
import polars as pl

from benchmarks.draws import Floats, Ints, draw
from benchmarks.mess.traffic import NEVER, Traffic
from benchmarks.mess.traits import Mess, random_stream

FIRST_DAY = date(2025, 6, 2)
CHRISTMAS = (date(2025, 12, 18) - FIRST_DAY).days
CARDS_PER_DISTRICT, WEB_SHOPS = 2_500, 120
STORES_PER_DISTRICT = {"shop": 110, "atm": 5, "fares": 2}
PURCHASES_PER_DAY, HAUNTS = 0.3, 8
USE_BY_WEEKDAY = np.array([0.85, 0.9, 0.95, 1.0, 1.25, 1.4, 0.65])
CHAINS = ("FRESHWAY", "PENNY BARN", "O'DELL'S", "GO-GAS", "BURGER YARD", "MEDI MART", "TOOL SHED", "BEAN & LEAF")
PROCESSORS = ("Paylark", "Tillwise", "Northpay", "Swipewell", "Cardinal", "Remitto", "Tapline", "Quillpay", "Ledgerly")
NAME_PARTS = (
    ("ASH", "BIRCH", "CROWN", "DALE", "ELM", "FOX", "GLEN", "HART", "IVY", "KING", "LARK", "MILL", "OAK", "ROSE"),
    ("FORD", "WOOD", "FIELD", "GATE", "WELL", "BROOK", " HILL", " PARK", " ST.", " LANE", "TON", "BURY"),
)
TRADE_NAMES = {
    "shop": (" CAFE", " DELI", " BOOKS", " GARAGE", " BAKERY", " WINES", " GRILL", " FLORIST", " SALON", " MARKET"),
    "atm": (" ATM",),
    "fares": (" PARKING", " TRANSIT"),
    "web": (".COM", " ONLINE"),
}


@dataclass(frozen=True)
class Bank(Mess):
    cards: int = 20_000
    days: int = 35 * 7

    hidden_chains: bool = True
    """There is no chain column, and only the store numbers in the names show a chain."""
    turnover: bool = True
    """Cards and stores open and close."""
    seasons: bool = True
    """Trade peaks on paydays and before Christmas, and some stores have a season of their own."""
    tiny_fares: bool = True
    """Car parks and buses honestly take tiny amounts."""
    honest_declines: bool = True
    other_currency: bool = True
    """Amounts are in a unit 150 times smaller. The truth's `loss` is not, so that savings stay comparable."""


def honest_traffic(bank: Bank, seed: int) -> Traffic:
    districts = max(2, bank.cards // CARDS_PER_DISTRICT)
    stores = _stores(bank, districts, random_stream(seed, "stores"))
    cards = _cards(bank, districts, random_stream(seed, "cards"))
    purchases = _purchases(bank, cards, stores, random_stream(seed, "purchases"))
    return Traffic(FIRST_DAY, bank.days, cards, stores, purchases)


def _lifetimes(bank: Bank, n: int, rng: np.random.Generator) -> dict[str, Floats]:
    fate, day = rng.random(n), rng.uniform(0, bank.days, n)
    return {
        "opens": np.where(bank.turnover & (fate < 0.12), day, 0),
        "closes": np.where(bank.turnover & (fate > 0.9), day, NEVER),
    }


def _stores(bank: Bank, districts: int, rng: np.random.Generator) -> pl.DataFrame:
    local = np.repeat(list(STORES_PER_DISTRICT), list(STORES_PER_DISTRICT.values()))
    trade = np.concatenate([np.tile(local, districts), ["web"] * WEB_SHOPS])
    n, is_shop, is_fares = len(trade), trade == "shop", trade == "fares"
    in_chain = is_shop & (rng.random(n) < 0.18)
    appeal = rng.lognormal(0, np.select([trade == "web", is_shop], [1.5, 1.0], 0.3)) * np.where(is_shop, 1, 2.5)
    stores = pl.DataFrame(
        {
            "name": _names(trade.tolist(), rng),
            "chain": pl.Series(rng.choice(CHAINS, n)).set(pl.Series(~in_chain), None),
            "processor": pl.Series(rng.choice(PROCESSORS, n)).set(pl.Series(in_chain | ~is_shop), None),
            "number": rng.permutation(max(n, 9_000))[:n] + 10,
            "trade": trade,
            "district": np.concatenate([np.repeat(np.arange(districts), len(local)), np.full(WEB_SHOPS, -1)]),
            "appeal": appeal,
            "tills": np.where(is_shop, np.clip(np.sqrt(2 * appeal), 1, 6), 1).astype(int),
            "ticket": rng.lognormal(3.2, 0.6, n) * np.where(is_fares & bank.tiny_fares, 0.07, 1),
            "peak": np.where((rng.random(n) < 0.12) & bank.seasons, rng.uniform(0, bank.days, n), np.nan),
            **_lifetimes(bank, n, rng),
        }
    )
    # Most independent shops have their tills from a bank that the feed does not name.
    return stores.with_columns(
        name=pl.coalesce(pl.format("{} #{}", "chain", "number"), "name"),
        processor=pl.when(pl.Series(rng.random(n) < 0.25)).then("processor"),
    )


def _names(trades: list[str], rng: np.random.Generator) -> list[str]:
    """No two are alike, and none has a number, which would make it look like a chain's store."""
    owners = ("", *(f"{initial}. " for initial in "ABCDEFGHJKLMNPRSTW"))
    unused = {
        trade: rng.permutation(["".join(parts) for parts in product(owners, *NAME_PARTS, endings)]).tolist()
        for trade, endings in TRADE_NAMES.items()
    }
    return [unused[trade].pop() for trade in trades]


def _cards(bank: Bank, districts: int, rng: np.random.Generator) -> pl.DataFrame:
    n = bank.cards
    return pl.DataFrame(
        {
            "name": [f"K{number}" for number in range(n)],
            "district": draw(rng, rng.uniform(0.6, 1.4, districts), n),
            "workplace": draw(rng, 1 / np.arange(1, districts + 1), n),
            "pace": rng.gamma(1.4, PURCHASES_PER_DAY / 1.4, n),
            "web_share": rng.beta(1.2, 4.5, n),
            **_lifetimes(bank, n, rng),
        }
    )


def _pick_stores(cards: pl.DataFrame, stores: pl.DataFrame, rng: np.random.Generator) -> Ints:
    """One for each row: on the web, near work or near home."""
    n = len(cards)
    district = np.where(rng.random(n) < 0.25, cards["workplace"], cards["district"])
    district = np.where(rng.random(n) < cards["web_share"].to_numpy(), -1, district)
    picked = np.zeros(n, np.int64)
    for each in np.unique(district):
        is_there, appeal = district == each, stores["appeal"] * (stores["district"] == each)
        picked[is_there] = draw(rng, appeal.to_numpy(), is_there.sum())
    return picked


def _purchases(bank: Bank, cards: pl.DataFrame, stores: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    habits = cards.select("district", "workplace", "web_share", "opens", "closes")
    haunts = _pick_stores(habits[np.repeat(np.arange(bank.cards), HAUNTS)], stores, rng).reshape(-1, HAUNTS)
    card = np.repeat(np.arange(bank.cards), rng.poisson(cards["pace"].to_numpy() * bank.days))
    n, owner = len(card), habits[card]
    haunt = haunts[card, draw(rng, np.geomspace(1, 0.7 ** (HAUNTS - 1), HAUNTS), n)]
    store = np.where(rng.random(n) < 0.55, haunt, _pick_stores(owner, stores, rng))
    there = stores.select("opens", "closes", "peak", "tills", "ticket")[store]
    at = draw(rng, _use_by_day(bank), n) + (6 + 17.5 * rng.beta(2.5, 2.2, n)) / 24
    in_season = np.nan_to_num(0.15 + np.exp(-(((at - there["peak"].to_numpy()) / 25) ** 2)), nan=1)
    purchases = pl.DataFrame(
        {
            "card": card,
            "store": store,
            "till": rng.integers(there["tills"].to_numpy()),
            "at": at,
            "amount": there["ticket"].to_numpy() * rng.gamma(3, 1 / 3, n),
            # A few cards, short of money, have most of the declines.
            "declined": (rng.random(n) < rng.beta(0.4, 12, bank.cards)[card]) & bank.honest_declines,
        }
    )
    are_open = (pl.col("at").is_between(party["opens"], party["closes"]) for party in (owner, there))
    return purchases.filter(*are_open, pl.Series(rng.random(n) < in_season))


def _use_by_day(bank: Bank) -> Floats:
    day = np.arange(bank.days)
    season = (1 + 0.7 * np.exp(-(((day - CHRISTMAS) / 14) ** 2))) * np.where(day % 30 < 4, 1.2, 1)
    return np.asarray(USE_BY_WEEKDAY[day % 7] * (season if bank.seasons else 1))
