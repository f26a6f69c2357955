"""The Celery app, and the leases that make each piece of work end exactly once."""
