"""A game in which a class are the workers. It is a scenario like any other, made of their moves."""
