"""BreachScan: each breach with its own place, window and delay, found against a background of unrelated fraud.

A card's hazard of first fraud is a background, plus a term for each breach that exposed it. A breach strikes a share
of its cards, each after a delay from its first visit in the window, and a fraud is seen only once it is reported.
Averaging that likelihood over a prior on windows, rates, delays and crews gives the odds of a breach. They are set
against the odds of misuse: thieves' own visits, or customers who are risky anyway.

Sources are admitted best first, each explaining its victims away from the rest. Then the background and the prior are
refitted to what was found, and every source is weighed again.

    The data        feed, days, probes, histories, sites, report_lag
    The background  background, periods, frailty, recency
    One source      delays, likelihood, windows, posterior, spending, examination, misuse, source
    All sources     prior, misuse_prior, found, screening, search, fit
    The results     cards, uses, scan

The entry point is `scan.breachscan`.
"""
