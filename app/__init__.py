"""The HTTP service and the command line. Every Python module of Cometary is internal."""

RELEASE = "0.1.0"
