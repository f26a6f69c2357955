"""BreachScan: each breach with its own place and window, found against a background of unrelated fraud.

A card's hazard of first fraud on day t is

    background(card, t) + sum over the breaches that exposed it of  rate * f(t - day of its last visit there),

where f is the density of the delay from exposure to fraud. The log-likelihood gain of one more breach is

    sum over its fraud cards of log(1 + its term / the card's other hazard)  -  the frauds that it predicts.

Averaging exp(gain) over a prior on windows and rates gives the odds that the breach is real. Breaches are admitted
best first, each explaining its victims away from the rest. Then the background, the delay and the prior are
refitted to what was found, and every breach is weighed again. The entry point is `scan.breachscan`.
"""
