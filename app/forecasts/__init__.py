"""Forecasts of who links to what next."""
