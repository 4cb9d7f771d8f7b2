"""QR codes, for the links that a room scans."""

import segno


def qr_code(link: str) -> str:
    """An image's `src`. It is black on white in any theme, with the largest squares that fit."""
    return segno.make(link, error="l", micro=False).svg_data_uri(light="#fff", omitsize=True)
