#include "bindings/tables.hpp"
#include "lattice/array_field.hpp"
#include "lattice/cleaning.hpp"
#include "solvent/celestial.hpp"

namespace molpeel::lattice {
namespace {

using Points = Rows<double, 3>;
using Sites = nb::ndarray<const float, nb::shape<-1, -1, -1, 2>, nb::c_contig, nb::device::cpu>;
using Mask = nb::ndarray<bool, nb::ndim<3>, nb::c_contig, nb::device::cpu>;

constexpr std::size_t points_per_block = 512;

template <class Array>
Cell shape_of(const Array& array) {
    return {int(array.shape(0)), int(array.shape(1)), int(array.shape(2))};
}

nb::tuple march_array(const Sites& values) {
    ArrayField field(values.data(), shape_of(values));
    auto triangles = run_job([&](Job& job) { return march(job, field.bricks(), field); });
    return nb::make_tuple(to_array<double>(std::move(field.vertices)),
                          to_array<std::int64_t>(std::move(field.ends)),
                          to_array<std::int32_t>(std::move(triangles)));
}

nb::object verdicts(const Points& centres, const Column<double>& radii, double probe,
                    const Points& points) {
    const std::vector<Ball> expanded = balls_of(centres, radii);
    Buffer<Verdict> found(points.shape(0));
    run_job([&](Job& job) {
        const BallTree tree(expanded);
        job.for_each_block("testing points", found.size(), 64, [&](const Block& block) {
            CelestialSphere sphere(expanded, tree, probe);
            for (std::size_t k = block.begin; k < block.end; ++k)
                found[k] = sphere.classify(view(points)[k]);
        });
    });
    return to_array<std::int8_t>(std::move(found));
}

void make_solvent(Solvent* place, double probe, const Points& centres, const Column<double>& radii,
                  const Column<std::uint8_t>& exposed, nb::handle paths,
                  const Rows<std::int32_t, 2>& atoms, bool has_cavities) {
    auto arcs = arcs_of(paths);
    const auto* pairs = reinterpret_cast<const Pair*>(atoms.data());
    run_job([&](Job& job) {
        new (place) Solvent(job, probe, balls_of(centres, radii),
                            {view(exposed).begin(), view(exposed).end()}, std::move(arcs),
                            {pairs, pairs + atoms.shape(0)}, has_cavities);
    });
}

nb::tuple to_arrays(SurfaceMesh&& mesh) {
    return nb::make_tuple(
        to_array<double>(std::move(mesh.vertices)), to_array<double>(std::move(mesh.normals)),
        to_array<std::int32_t>(std::move(mesh.atoms)), to_array<std::int8_t>(std::move(mesh.kinds)),
        to_array<std::int32_t>(std::move(mesh.triangles)));
}

// Calls ask(k, vicinity) for each ball, taking neighbours together.
template <class Ask>
void ask_about(const Solvent& solvent, const std::vector<Ball>& balls, Ask ask) {
    run_job([&](Job& job) {
        const BallTree tree(balls);
        job.for_each_block("sounding points", balls.size(), points_per_block,
                           [&](const Block& block) {
                               Cursor cursor(solvent);
                               for (std::size_t k = block.begin; k < block.end; ++k) {
                                   ask(tree.in_order(k), cursor.around(balls[tree.in_order(k)]));
                               }
                           });
    });
}

nb::object depths(const Solvent& solvent, const Points& points, double within) {
    std::vector<Ball> balls;
    for (const Vec3& point : view(points)) balls.push_back({point, within});
    Buffer<double> found(balls.size());
    ask_about(solvent, balls, [&](std::size_t k, const Vicinity& near) {
        found[k] = std::clamp(near.sound(balls[k].centre).depth, -within, within);
    });
    return to_array<double>(std::move(found));
}

nb::tuple crossings(const Solvent& solvent, const Points& inner_ends, const Points& outer_ends) {
    const auto inner = view(inner_ends), outer = view(outer_ends);
    std::vector<Ball> balls(inner.size());
    for (std::size_t k = 0; k < balls.size(); ++k) {
        balls[k] = {0.5 * (inner[k] + outer[k]), 0.5 * norm(inner[k] - outer[k])};
    }
    SurfaceMesh found;
    found.resize(balls.size());
    ask_about(solvent, balls, [&](std::size_t k, const Vicinity& near) {
        Sounding none;
        found.set(k, near.crossing(inner[k], outer[k], 0.5, none));
    });
    return to_arrays(std::move(found));
}

void mask(const Solvent& solvent, const Points& origin, double spacing, const Mask& out) {
    run_job([&](Job& job) {
        fill_mask(job, solvent, {view(origin)[0], spacing}, shape_of(out), out.data());
    });
}

nb::tuple mesh(const Solvent& solvent, const Points& origin, double spacing, int cells,
               int bisections, bool cleaned) {
    return to_arrays(run_job([&](Job& job) {
        const Frame frame{view(origin)[0], spacing};
        SurfaceMesh made = march_solvent(job, solvent, frame, cells, bisections);
        if (cleaned && !clean(job, solvent, frame, made)) {
            throw InputError(
                "the mesh keeps thin triangles at this spacing; try a slightly smaller one");
        }
        give_kinds_to_triangles(job, made);
        return made;
    }));
}

}  // namespace
}  // namespace molpeel::lattice

MOLPEEL_KERNEL(lattice, module) {
    using namespace molpeel;
    using namespace molpeel::lattice;
    module.doc() = "Marching tetrahedra, and where the solvent is.";
    module.def("march_array", &march_array);
    module.def("verdicts", &verdicts);
    nanobind::class_<Solvent>(module, "Solvent")
        .def("__init__", &make_solvent)
        .def("depths", &depths)
        .def("crossings", &crossings)
        .def("mask", &mask)
        .def("mesh", &mesh);
}
