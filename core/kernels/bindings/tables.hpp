// Reads the tables of molpeel.surfaces.faces.
#pragma once

#include "bindings/binding.hpp"
#include "spatial/arc.hpp"

namespace molpeel {

// The rows of one array of a table. An Item is one or more Scalars.
template <class Item, class Scalar = Item>
std::vector<Item> column(nb::handle table, const char* name) {
    using Array = nb::ndarray<const Scalar, nb::c_contig, nb::device::cpu>;
    const auto array = nb::cast<Array>(table.attr(name));
    const auto* items = reinterpret_cast<const Item*>(array.data());
    return {items, items + array.size() * sizeof(Scalar) / sizeof(Item)};
}

// From any table with centre, axis, radius, start and sweep.
inline std::vector<CircularArc> arcs_of(nb::handle table) {
    const auto centre = column<Vec3, double>(table, "centre");
    const auto axis = column<Vec3, double>(table, "axis");
    const auto start = column<Vec3, double>(table, "start");
    const auto radius = column<double>(table, "radius"), sweep = column<double>(table, "sweep");
    std::vector<CircularArc> arcs;
    arcs.reserve(centre.size());
    for (std::size_t k = 0; k < centre.size(); ++k) {
        arcs.emplace_back(centre[k], axis[k], radius[k], start[k], sweep[k]);
    }
    return arcs;
}

inline std::vector<Ball> balls_of(const Rows<double, 3>& centres, const Column<double>& radii) {
    std::vector<Ball> balls(radii.shape(0));
    for (std::size_t k = 0; k < balls.size(); ++k) balls[k] = {view(centres)[k], radii(k)};
    return balls;
}

}  // namespace molpeel
