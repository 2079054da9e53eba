"""The gradebooks that can be filled in: one module for each platform's."""
