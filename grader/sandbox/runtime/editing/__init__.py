"""Runs the student's program with small edits, for the search for the wrong line.

The program is compiled once, with a hook at each expression (`hooks`). An edit (`common_edits`,
`rare_edits`) replaces a hook (`replacements`), so trying one costs only a call (`trials`). Where
top-level code is edited, the statements that the function needs run again (`subject`).
"""
