"""The types that the stages hand to each other: Key, Answers and Result."""
