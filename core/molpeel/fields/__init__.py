"""Values in space, on atoms or on a mesh."""
