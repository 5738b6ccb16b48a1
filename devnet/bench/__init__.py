"""Latency here, over adb and in a browser, and the report of accuracy against latency."""
