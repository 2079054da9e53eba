"""Why an answer is wrong. `strategies` lists the ways of finding out, in order."""
