"""One operator to a module. `moves/table.py` lists them with their odds."""
