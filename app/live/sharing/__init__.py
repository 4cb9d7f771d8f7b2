"""Ways to take a run elsewhere: links, codes, files and saved runs."""
