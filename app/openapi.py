"""Prints the API's description, for `make openapi`."""

import sys

import yaml

from app.main import describe_api

if __name__ == "__main__":
    yaml.safe_dump(describe_api().openapi(), sys.stdout, sort_keys=False, width=120)
