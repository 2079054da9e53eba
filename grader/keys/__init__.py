"""Building a Key from a spec and a seed, and storing the practice Key."""
