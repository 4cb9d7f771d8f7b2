"""Has Numba compile the engine. Nothing else imports Numba, and nothing here holds a rule."""
