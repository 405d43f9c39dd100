"""The open plan and its history. Every feature talks to the others through it."""
