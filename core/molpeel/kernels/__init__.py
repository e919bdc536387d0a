"""The compiled hot loops. Not public.

`from molpeel.kernels import surface` gives what core/kernels/bindings/surface.cpp binds, and
surface.pyi describes it. All are submodules of one extension, which is loaded on first use.
"""

from importlib import import_module
from types import ModuleType


def __getattr__(name: str) -> ModuleType:
    if name.startswith("_"):
        raise AttributeError(name)
    kernel: ModuleType = getattr(import_module(f"{__name__}._native"), name)
    return kernel
