"""Plants simulated breaches, fraud and thieves' traffic on any honest purchases.

It is built apart from `simulate_issuer`, so that a model which leans on that simulator's habits shows it here.
"""
