"""Reading an answer, and comparing it with the right one by what it means."""
