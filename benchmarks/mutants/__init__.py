"""Wrong answers that nobody chose: right solutions, mutated mechanically and then graded."""
