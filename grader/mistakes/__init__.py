"""The named mistakes, and how each changes a robot or an answer."""
