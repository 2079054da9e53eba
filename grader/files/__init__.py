"""Reading and writing users' files, and finding the shipped ones."""
