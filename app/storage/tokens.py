"""How a token is kept. A backup that leaks must not let its reader act as anyone."""

import hashlib


def token_hash(token: str) -> str:
    """All that the database holds of a token."""
    return hashlib.sha256(token.encode(errors="surrogatepass")).hexdigest()
