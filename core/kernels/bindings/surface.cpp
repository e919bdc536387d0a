#include "bindings/binding.hpp"
#include "surface/describe.hpp"
#include "surface/measure.hpp"
#include "surface/mesh/tessellate.hpp"
#include "surface/tracer.hpp"

namespace molpeel {
namespace {

using Points = Rows<double, 3>;

nb::object sasa(Points xyz, Column<double> radii, double probe) {
    return to_array<double>(run_job([&](Job& job) {
        return accessible_areas(Balls(view(xyz), view(radii), probe, job), job);
    }));
}

nb::object overlapping(Points xyz, Column<double> radii, double probe, Column<bool> chosen) {
    return to_array<bool>(run_job([&](Job& job) {
        const Balls balls(view(xyz), view(radii), probe, job);
        std::vector<char> near(balls.size()), rows(xyz.shape(0));
        NeighbourFinder finder(balls.grid());
        for (int ball = 0; ball < balls.size(); ++ball) {
            if (!chosen(balls.row(ball))) continue;
            job.poll("neighbours", double(ball) / balls.size());
            near[ball] = true;
            for (const int other : finder.around(ball)) near[other] = true;
        }
        for (int ball = 0; ball < balls.size(); ++ball) rows[balls.row(ball)] = near[ball];
        return rows;
    }));
}

Surface build(Points xyz, Column<double> radii, double probe, bool cavities) {
    return run_job([&](Job& job) {
        return build_surface(std::make_shared<Balls>(view(xyz), view(radii), probe, job), nullptr,
                             cavities ? SolventPart::all : SolventPart::outside, job);
    });
}

Surface cavities_of(const Surface& all) {
    return run_job([&](Job& job) {
        return build_surface(all.accessible->balls, all.accessible, SolventPart::cavities, job);
    });
}

nb::object body_table(const Surface& surface, std::vector<Measure> bodies) {
    for (Measure& body : bodies) {
        body.moment += (body.convex + body.saddle + body.concave) * surface.balls().origin();
    }
    return to_array<double>(std::move(bodies));
}

nb::tuple measures_of(const Surface& surface) {
    std::vector<Areas> rows(surface.balls().rows());
    const std::vector<Measure> bodies = run_job([&](Job& job) {
        const Measures measures = measure(surface, job);
        share_out(*surface.accessible, measures, [&](int, int row, const Areas& share) {
            rows[row].convex += share.convex;
            rows[row].saddle += share.saddle;
            rows[row].concave += share.concave;
            rows[row].accessible += share.accessible;
        });
        return measures.bodies;
    });
    return nb::make_tuple(body_table(surface, bodies), to_array<double>(std::move(rows)));
}

nb::tuple linings_of(const Surface& surface) {
    std::vector<Lining> atoms;
    const std::vector<Measure> bodies = run_job([&](Job& job) {
        const Measures measures = measure(surface, job);
        atoms = linings(*surface.accessible, measures);
        return measures.bodies;
    });
    return nb::make_tuple(body_table(surface, bodies), to_array<double>(std::move(atoms)));
}

nb::tuple description_of(const Surface& surface) {
    auto [convex, saddles, concave, arcs] =
        run_job([&](Job& job) { return describe(surface, job); });
    return nb::make_tuple(to_array<double>(std::move(convex)), to_array<double>(std::move(saddles)),
                          to_array<double>(std::move(concave)), to_array<double>(std::move(arcs)));
}

nb::tuple mesh_of(const Surface& surface, double density, double area, bool accessible) {
    Mesh mesh =
        run_job([&](Job& job) { return tessellate(surface, density, area, accessible, job); });
    const nb::tuple columns = nb::make_tuple(
        to_array<double>(std::move(mesh.positions)), to_array<double>(std::move(mesh.normals)),
        to_array<int>(std::move(mesh.atoms)), to_array<bool>(std::move(mesh.creases)),
        to_array<int>(std::move(mesh.triangles)), to_array<std::int8_t>(std::move(mesh.kinds)),
        to_array<int>(std::move(mesh.bodies)));
    return nb::make_tuple(columns, mesh.area);
}

}  // namespace
}  // namespace molpeel

MOLPEEL_KERNEL(surface, module) {
    using namespace molpeel;
    module.def("sasa", sasa);
    module.def("overlapping", overlapping);
    module.def("build", build);
    nb::class_<Surface>(module, "Surface")
        .def_prop_ro("attempt", [](const Surface& surface) { return surface.balls().attempt(); })
        .def("cavities", cavities_of)
        .def("measures", measures_of)
        .def("description", description_of)
        .def("mesh", mesh_of)
        .def("linings", linings_of);
}
