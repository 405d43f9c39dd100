"""One module for each rule of a plant: what it allows, and what it costs."""
