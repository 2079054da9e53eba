"""What students run inside a published bundle.

Start-up time counts here: nothing in this package imports the spec, the tasks or Jinja2.
"""
