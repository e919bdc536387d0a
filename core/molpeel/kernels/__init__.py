"""The compiled hot loops: one module for each folder of core/kernels. Not public."""
