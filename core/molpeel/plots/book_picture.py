"""Meshes seen from +z, drawn by Matplotlib, for where there is no host to draw them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.colours.palette import Palette
from molpeel.mesh import Mesh

_LIGHT = np.array([-0.3, 0.4, 0.866])
_AMBIENT = 0.5
_MARGIN = 1.5  # Å


def draw_meshes(
    figure: Any,
    parts: Sequence[tuple[Mesh, Floats]],
    labels: Sequence[tuple[Floats, str]],
    palette: Palette | None,
) -> None:
    """Fills an empty matplotlib.figure.Figure. Each part has (v, 4) colours with opacity."""
    from matplotlib.collections import TriMesh
    from matplotlib.patheffects import withStroke
    from matplotlib.tri import Triangulation

    starts = np.cumsum([0, *(len(mesh.vertices) for mesh, _ in parts)])[:-1]
    vertices = np.concatenate([mesh.vertices for mesh, _ in parts])
    normals = np.concatenate([mesh.normals for mesh, _ in parts])
    triangles = np.concatenate(
        [mesh.triangles + start for (mesh, _), start in zip(parts, starts, strict=True)]
    )
    colours = np.concatenate([own for _, own in parts])
    colours[:, :3] *= _AMBIENT + (1 - _AMBIENT) * np.abs(normals @ _LIGHT)[:, None]
    # Far triangles are drawn first, and those that face away not at all.
    triangles = triangles[normals[triangles, 2].max(axis=1) > -0.2]
    triangles = triangles[np.argsort(vertices[triangles, 2].sum(axis=1), kind="stable")]

    figure.set_layout_engine("constrained")
    axes = figure.add_subplot(aspect="equal")
    flat = Triangulation(vertices[:, 0], vertices[:, 1], triangles)
    axes.add_collection(TriMesh(flat, facecolors=colours))
    rim = [withStroke(linewidth=2, foreground="white")]
    for point, text in labels:
        style = {"size": 8, "ha": "center", "va": "center", "parse_math": False}
        axes.text(*point[:2], text, path_effects=rim, **style)
    everything = np.vstack([vertices, *(point for point, _ in labels)])
    low, high = everything.min(axis=0) - _MARGIN, everything.max(axis=0) + _MARGIN
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    axes.set_axis_off()
    if palette is not None:
        _add_key(figure, axes, palette)


def _add_key(figure: Any, axes: Any, palette: Palette) -> None:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import LinearSegmentedColormap, Normalize
    from matplotlib.patches import Patch
    from matplotlib.ticker import MaxNLocator

    if palette.names:
        patches = [Patch(color=colour) for colour in palette.colours]
        figure.legend(patches, palette.names, loc="outside lower center", ncols=3, frameon=False)
        return
    scale = ScalarMappable(
        Normalize(palette.stops[0], palette.stops[-1]),
        LinearSegmentedColormap.from_list("", palette.colours),
    )
    place = {"ax": axes, "location": "bottom", "shrink": 0.4, "pad": 0.01}
    figure.colorbar(scale, label=palette.title, ticks=MaxNLocator(4), **place)
