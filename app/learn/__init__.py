"""`/learn`: the lessons, the challenge and the glossary."""
