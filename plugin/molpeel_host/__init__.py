"""What the PyMOL and ChimeraX adapters share. It imports no host and no Qt."""
