"""Latency on this computer, over adb and in a browser."""
