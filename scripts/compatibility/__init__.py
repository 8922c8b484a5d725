"""The checks of check-compatibility.py. Each takes a released build and this one."""
