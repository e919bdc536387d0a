"""Trajectories: their frames, and the topologies that name their atoms."""
