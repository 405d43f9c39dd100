"""Small parts that every feature builds its widgets from."""
