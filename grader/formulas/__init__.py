"""Formulas as people type them: read into trees, and computed with numpy. Nothing is executed."""
