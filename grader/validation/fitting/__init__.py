"""Finds the keys with which a solution of other conventions passes."""
