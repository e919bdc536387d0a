#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>

#include <algorithm>
#include <array>

#include "bindings/binding.hpp"
#include "mesh/crease_sides.hpp"
#include "mesh/strips.hpp"
#include "mesh/vertex_stream.hpp"

namespace molpeel {
namespace {

using Index = std::int32_t;

bool all_below(std::span<const Index> rows, std::size_t count) {
    return std::ranges::all_of(rows, [count](Index row) { return std::size_t(row) < count; });
}

void check_corners(const Rows<Index, 3>& triangles, const Points& vertices) {
    if (!all_below({triangles.data(), triangles.size()}, vertices.shape(0)))
        throw InputError("a triangle lacks its vertex");
}

nb::tuple creases(Rows<Index, 3> triangles, Points vertices, Points normals, Column<bool> crease) {
    CreaseSides found = run_job([&](Job&) {
        check_corners(triangles, vertices);
        if (normals.shape(0) != vertices.shape(0) || crease.shape(0) != vertices.shape(0))
            throw InputError("a vertex lacks its normal or crease");
        return crease_sides(view(triangles), view(vertices), view(normals), view(crease));
    });
    return nb::make_tuple(to_array<Index>(std::move(found.triangles)),
                          to_array<Index>(std::move(found.sources)),
                          to_array<double>(std::move(found.normals)));
}

std::pair<nb::object, nb::object> strips(Rows<Index, 3> triangles, Points vertices) {
    Strips found = run_job([&](Job& job) {
        check_corners(triangles, vertices);
        return triangle_strips(view(triangles), view(vertices), job);
    });
    return {to_array<Index>(std::move(found.corners)), to_array<Index>(std::move(found.starts))};
}

nb::object stream(Column<Index> corners, Column<Index> starts, Points vertices, Points normals,
                  Points colours, std::array<float, 6> codes, Column<float> ending) {
    return to_array<float>(run_job([&](Job& job) {
        const std::size_t count = vertices.shape(0);
        for (const std::size_t given : {normals.shape(0), colours.shape(0)})
            if (given && given != count) throw InputError("a vertex lacks its normal or colour");
        if (!all_below(view(corners), count) || !all_below(view(starts), corners.size()) ||
            !std::ranges::is_sorted(view(starts)))
            throw InputError("a run lacks its vertex");
        const auto [begin, mode, end, colour, normal, vertex] = codes;
        return vertex_stream(view(corners), view(starts), view(vertices), view(normals),
                             view(colours), {begin, mode, end, colour, normal, vertex},
                             view(ending), job);
    }));
}

}  // namespace
}  // namespace molpeel

MOLPEEL_KERNEL(strips, module) {
    module.def("creases", &molpeel::creases);
    module.def("strips", &molpeel::strips);
    module.def("stream", &molpeel::stream);
}
