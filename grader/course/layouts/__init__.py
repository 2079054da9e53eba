"""How each platform names the files of a download: one module for each.

A module has `recognises(folder, context)`, and `read(folder, context)`, which gives the hand-ins
and takes their entries out of the folder. What it leaves was added by hand.
"""
