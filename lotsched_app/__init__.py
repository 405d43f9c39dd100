"""The LotSched window."""
