#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>

#include <algorithm>
#include <array>

#include "bindings/binding.hpp"
#include "mesh/strips.hpp"
#include "mesh/vertex_stream.hpp"

namespace molpeel {
namespace {

using Index = std::int32_t;

std::pair<nb::object, nb::object> strips(Rows<Index, 3> triangles, Index vertices) {
    const std::span<const Index> corners(triangles.data(), triangles.size());
    Strips found = run_job([&](Job&) {
        for (const Index vertex : corners)
            if (vertex < 0 || vertex >= vertices) throw InputError("a triangle lacks its vertex");
        return triangle_strips(view(triangles), vertices);
    });
    return {to_array<Index>(std::move(found.corners)), to_array<Index>(std::move(found.starts))};
}

bool all_below(std::span<const Index> rows, std::size_t count) {
    return std::ranges::all_of(rows, [count](Index row) { return std::size_t(row) < count; });
}

nb::object stream(Column<Index> corners, Column<Index> starts, Points vertices, Points normals,
                  Points colours, std::array<float, 6> codes) {
    return to_array<float>(run_job([&](Job&) {
        const std::size_t count = vertices.shape(0);
        for (const std::size_t given : {normals.shape(0), colours.shape(0)})
            if (given && given != count) throw InputError("a vertex lacks its normal or colour");
        if (!all_below(view(corners), count) || !all_below(view(starts), corners.size()) ||
            !std::ranges::is_sorted(view(starts)))
            throw InputError("a run lacks its vertex");
        const auto [begin, mode, end, colour, normal, vertex] = codes;
        return vertex_stream(view(corners), view(starts), view(vertices), view(normals),
                             view(colours), {begin, mode, end, colour, normal, vertex});
    }));
}

}  // namespace
}  // namespace molpeel

MOLPEEL_KERNEL(strips, module) {
    module.def("strips", &molpeel::strips);
    module.def("stream", &molpeel::stream);
}
