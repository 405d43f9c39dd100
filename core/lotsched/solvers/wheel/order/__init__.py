"""The best order of a wheel that makes each product once."""
