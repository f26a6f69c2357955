"""What the adapters of BreachRadar and BreachScan share."""
