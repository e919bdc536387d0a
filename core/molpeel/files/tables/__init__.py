"""Tables that people give, and tables that we write."""
