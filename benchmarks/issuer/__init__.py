"""The steps of `simulate_issuer`. Published figures depend on the order of their random draws."""
