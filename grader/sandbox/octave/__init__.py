"""Runs a student's MATLAB code in GNU Octave. `m/` holds what runs in that process."""
