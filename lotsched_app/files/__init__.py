"""Plans on disk: opening, saving, and never losing work."""
