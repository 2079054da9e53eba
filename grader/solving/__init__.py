"""Worked solutions from the spec. They are for the staff: the students' wheel leaves this out."""
