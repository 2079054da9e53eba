"""What students run inside a published bundle.

Start-up time counts here: nothing in this package imports the spec or the tasks, and a check in
the terminal loads no Jinja2.
"""
