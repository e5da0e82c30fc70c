"""Test cases for other people's reachability code: making them, running a program on them, shrinking one."""
