#include <nanobind/stl/pair.h>

#include "bindings/binding.hpp"
#include "mesh/strips.hpp"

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

}  // namespace
}  // namespace molpeel

MOLPEEL_KERNEL(strips, module) { module.def("strips", &molpeel::strips); }
