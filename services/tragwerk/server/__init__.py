"""The HTTP service: one process that only moves bytes, and worker processes that calculate.

`jobs` and `batch_lines` know nothing of connections or processes, so that the command line and `in_process` share them.
"""
