"""Finds the wrong line, by trying small edits of the student's code on the practice cases.

It runs after every score is settled, and sees no hidden case.
"""
