"""The warm parent, and the kernel's means with which it confines each student's process."""
