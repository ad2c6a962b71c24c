"""NEM12, the Australian format for interval meter data.

Read directly, since the `nemreader` package gives floats with no line numbers, and only logs a
record that it leaves out.
"""
