"""Which files are trajectories, and which are topologies without coordinates."""

from molpeel.files.text import PathLike, suffix_of

GROMACS = (".xtc", ".trr")
NETCDF = (".nc", ".ncdf", ".netcdf")
_OTHERS = (".dcd", ".mdcrd", ".trj", ".lammpsdump", ".h5md", ".tng", ".trz")
TOPOLOGIES = (".psf", ".prmtop", ".parm7", ".top", ".tpr")


def is_trajectory_name(path: PathLike) -> bool:
    return suffix_of(path) in (*GROMACS, *NETCDF, *_OTHERS)
