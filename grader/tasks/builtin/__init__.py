"""The built-in tasks, a module for each topic."""
