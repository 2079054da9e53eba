"""Recovers the robot that a student's answers describe, and says how it differs from the handout's.

`changes` lists the numbers of a robot that could differ, and `changed` builds the robot with them.
`evidence` holds what the student answered, `fitting` and `search` find the fewest changes that give
those answers, `recovery` tries known mistakes on top, and `findings` words the result.
"""
