"""What lies between molecules."""
