"""Real servers for tests and benchmarks, each private and on a free loopback port."""
