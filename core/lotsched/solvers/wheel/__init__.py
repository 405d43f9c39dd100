"""Plans a product wheel."""
