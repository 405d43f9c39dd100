"""The exact bound: a time-indexed network model, for plans whose dates and durations keep to a grid."""
