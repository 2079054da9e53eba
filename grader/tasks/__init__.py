"""Tasks: what an exercise can ask, how its cases are drawn, and its known mistakes."""
