"""The classroom game: the lecturer's screen at `/class`, and the students' phones at `/join`."""
