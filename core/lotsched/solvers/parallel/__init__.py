"""Plans parallel machines under a shared resource."""
