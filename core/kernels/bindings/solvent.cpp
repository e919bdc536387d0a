#include "bindings/columns.hpp"
#include "solvent/queries.hpp"

namespace molpeel {
namespace {

template <class Row>
Columns<Row> point_columns(Buffer<Row>&& rows) {
    return Columns(std::move(rows))
        .add("points", &Row::point)
        .add("normals", &Row::normal)
        .add("atom", &Row::atom)
        .add("kind", &Row::kind);
}

void make_solvent(Solvent* place, const Faces& faces, Points centres, Column<double> radii,
                  bool has_cavities) {
    run_job(
        [&](Job& job) { new (place) Solvent(job, faces, balls_of(centres, radii), has_cavities); });
}

nb::object depths_of(const Solvent& solvent, Points points, double within) {
    return to_array<double>(
        run_job([&](Job& job) { return clipped_depths(job, solvent, view(points), within); }));
}

nb::dict crossings_of(const Solvent& solvent, Points inner, Points outer) {
    auto found =
        run_job([&](Job& job) { return crossings(job, solvent, view(inner), view(outer)); });
    return point_columns(std::move(found)).dict();
}

nb::dict nearest_of(const SurfaceDistance& surface, Points points) {
    auto found = run_job([&](Job& job) { return nearest_points(job, surface, view(points)); });
    return point_columns(std::move(found)).add("distance", &NearestPoint::distance).dict();
}

nb::object verdicts_of(Points centres, Column<double> radii, double probe, Points points) {
    return to_array<std::int8_t>(run_job(
        [&](Job& job) { return verdicts(job, balls_of(centres, radii), probe, view(points)); }));
}

}  // namespace
}  // namespace molpeel

MOLPEEL_KERNEL(solvent, module) {
    using namespace molpeel;
    module.def("verdicts", &verdicts_of);
    nb::class_<Solvent>(module, "Solvent")
        .def("__init__", &make_solvent)
        .def("depths", &depths_of)
        .def("crossings", &crossings_of);
    nb::class_<SurfaceDistance>(module, "SurfaceDistance")
        .def(nb::init<const Solvent&, const Faces&>(), nb::keep_alive<1, 2>())
        .def("nearest", &nearest_of);
}
