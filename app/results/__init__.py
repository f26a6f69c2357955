"""Storing, paging and downloading any result list."""
