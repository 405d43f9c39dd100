"""Threads, garbage collection and folders."""
