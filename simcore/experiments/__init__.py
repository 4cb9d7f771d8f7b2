"""Many runs: what to vary (`sweep`), how to run it (`running`) and what came out (`results`)."""
