"""Reading users' text and tables, and writing results without losing anything."""
