"""Makes a user's rule, master or behaviour safe to play, and the same compiled or not."""
