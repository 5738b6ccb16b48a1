"""Decoding pictures, and generating paper and cameras."""
