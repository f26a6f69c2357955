"""Every route of the API, by whether it needs a key."""

import re

from app.main import describe_api

OPEN = ("/healthz", "/readyz")
GUARDED = [
    (method.upper(), re.sub(r"\{\w+\}", "1", path))
    for path, operations in describe_api().openapi()["paths"].items()
    for method in operations
    if path not in OPEN
]
