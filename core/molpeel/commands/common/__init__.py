"""What the commands share: their declaration, their outcome, and how it is saved."""
