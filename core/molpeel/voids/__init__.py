"""The empty space in a molecule: pockets, tunnels and pores.

The package is not called `pockets`, because it would then hide the function `molpeel.pockets`.
"""
