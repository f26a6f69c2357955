"""What all formats read from: bytes that may be packed, then text or XML, in bounded memory."""
