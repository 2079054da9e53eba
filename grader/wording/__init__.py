"""Messages, and the languages that they are worded in."""
