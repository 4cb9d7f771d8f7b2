"""Many runs in the browser: what `/experiments` and `/paper` ask for, compute and show."""
