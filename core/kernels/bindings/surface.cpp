#include "bindings/columns.hpp"
#include "surface/describe.hpp"
#include "surface/measure.hpp"
#include "surface/mesh/tessellate.hpp"
#include "surface/periodic.hpp"
#include "surface/tracer.hpp"

namespace molpeel {
namespace {

nb::object sasa(Points xyz, Column<double> radii, double probe) {
    return to_array<double>(run_job([&](Job& job) {
        Balls balls(view(xyz), view(radii), probe, job);
        return until_consistent(balls, [&] { return accessible_areas(balls, job); });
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

template <class Framework = nb::numpy>
nb::dict body_columns(const Surface& surface, std::vector<Measure> bodies) {
    for (Measure& body : bodies) {
        body.moment += (body.convex + body.saddle + body.concave) * surface.balls().origin();
    }
    return Columns<Measure, Framework>(std::move(bodies))
        .add("convex", &Measure::convex)
        .add("saddle", &Measure::saddle)
        .add("concave", &Measure::concave)
        .add("accessible", &Measure::accessible)
        .add("volume", &Measure::volume)
        .add("accessible_volume", &Measure::accessible_volume)
        .add("moment", &Measure::moment)
        .dict();
}

nb::dict area_columns(std::vector<Areas> atoms) {
    return Columns<Areas, nb::memview>(std::move(atoms))
        .add("convex", &Areas::convex)
        .add("saddle", &Areas::saddle)
        .add("concave", &Areas::concave)
        .add("accessible", &Areas::accessible)
        .dict();
}

// Each kind of area has an array of its own, which the caller can keep or free by itself.
nb::tuple measures_of(const Surface& surface) {
    std::vector<double> convex, saddle, concave, accessible;
    const std::vector<Measure> bodies = run_job([&](Job& job) {
        for (auto* column : {&convex, &saddle, &concave, &accessible}) {
            column->resize(surface.balls().rows());
        }
        Measures measures;
        while (measure_next(surface, measures, job)) {
            share_out(*surface.accessible, measures, [&](int, int row, const Areas& share) {
                convex[row] += share.convex;
                saddle[row] += share.saddle;
                concave[row] += share.concave;
                accessible[row] += share.accessible;
            });
        }
        return measures.bodies;
    });
    nb::dict by_atom;
    by_atom["convex"] = to_array<double, nb::memview>(std::move(convex));
    by_atom["saddle"] = to_array<double, nb::memview>(std::move(saddle));
    by_atom["concave"] = to_array<double, nb::memview>(std::move(concave));
    by_atom["accessible"] = to_array<double, nb::memview>(std::move(accessible));
    return nb::make_tuple(body_columns<nb::memview>(surface, bodies), by_atom);
}

using BoxRows = nb::ndarray<const double, nb::shape<3, 3>, nb::c_contig, nb::device::cpu>;

Box box_of(const BoxRows& rows) {
    const auto vector = [&](int k) { return Vec3{rows(k, 0), rows(k, 1), rows(k, 2)}; };
    return {vector(0), vector(1), vector(2)};
}

nb::dict areas_in_box(Points xyz, Column<double> radii, BoxRows box, double probe) {
    return area_columns(run_job(
        [&](Job& job) { return periodic_areas(view(xyz), view(radii), box_of(box), probe, job); }));
}

nb::object sasa_in_box(Points xyz, Column<double> radii, BoxRows box, double probe) {
    return to_array<double>(run_job(
        [&](Job& job) { return periodic_sasa(view(xyz), view(radii), box_of(box), probe, job); }));
}

nb::object probe_centres(const Surface& surface) {
    return to_array<double>(probe_in_each_body(*surface.accessible));
}

nb::tuple linings_of(const Surface& surface) {
    std::vector<Lining> atoms;
    const std::vector<Measure> bodies = run_job([&](Job& job) {
        const Measures measures = measure(surface, job);
        atoms = linings(*surface.accessible, measures);
        return measures.bodies;
    });
    const nb::dict columns = Columns(std::move(atoms))
                                 .add("body", &Lining::body)
                                 .add("atom", &Lining::row)
                                 .add("area", &Lining::area)
                                 .add("accessible", &Lining::accessible)
                                 .dict();
    return nb::make_tuple(body_columns(surface, bodies), columns);
}

Faces faces_of(const Surface& surface, Column<std::int32_t> rows) {
    return run_job([&](Job& job) { return describe(surface, view(rows), job); });
}

// The fields that saddles and arcs have in common.
template <class Row>
Columns<Row> circle_columns(const Buffer<Row>& rows, nb::handle owner) {
    return Columns(rows, owner)
        .add("centre", &Row::centre)
        .add("axis", &Row::axis)
        .add("radius", &Row::radius)
        .add("start", &Row::start)
        .add("sweep", &Row::sweep);
}

nb::tuple face_columns(const Faces& faces) {
    const nb::object owner = nb::find(faces);
    const nb::dict convex = Columns(faces.convex, owner)
                                .add("atom", &Faces::Convex::atom)
                                .add("centre", &Faces::Convex::centre)
                                .add("radius", &Faces::Convex::radius)
                                .add("area", &Faces::Convex::area)
                                .dict();
    const nb::dict saddles = circle_columns(faces.saddles, owner)
                                 .add("atoms", &Faces::Saddle::atoms)
                                 .add("cusps", &Faces::Saddle::cusps)
                                 .add("area", &Faces::Saddle::area)
                                 .dict();
    const nb::dict concave = Columns(faces.concave, owner)
                                 .add("atoms", &Faces::Concave::atoms)
                                 .add("centre", &Faces::Concave::centre)
                                 .add("area", &Faces::Concave::area)
                                 .dict();
    const nb::dict arcs = circle_columns(faces.arcs, owner)
                              .add("faces", &Faces::Arc::faces)
                              .add("crease", &Faces::Arc::crease)
                              .dict();
    return nb::make_tuple(convex, saddles, concave, arcs);
}

nb::tuple mesh_of(const Surface& surface, double density, double area, bool accessible) {
    Mesh mesh =
        run_job([&](Job& job) { return tessellate(surface, density, area, accessible, job); });
    const nb::tuple columns =
        nb::make_tuple(to_array<double, nb::memview>(std::move(mesh.positions)),
                       to_array<double, nb::memview>(std::move(mesh.normals)),
                       to_array<int, nb::memview>(std::move(mesh.atoms)),
                       to_array<bool, nb::memview>(std::move(mesh.creases)),
                       to_array<int, nb::memview>(std::move(mesh.triangles)),
                       to_array<std::int8_t, nb::memview>(std::move(mesh.kinds)),
                       to_array<int, nb::memview>(std::move(mesh.bodies)));
    return nb::make_tuple(columns, mesh.area);
}

}  // namespace
}  // namespace molpeel

MOLPEEL_KERNEL(surface, module) {
    using namespace molpeel;
    module.def("sasa", sasa);
    module.def("periodic_sasa", sasa_in_box);
    module.def("periodic_areas", areas_in_box);
    module.def("overlapping", overlapping);
    module.def("build", build);
    nb::class_<Faces>(module, "Faces").def("columns", face_columns);
    nb::class_<Surface>(module, "Surface")
        .def_prop_ro("attempt", [](const Surface& surface) { return surface.balls().attempt(); })
        .def("cavities", cavities_of)
        .def("measures", measures_of)
        .def("faces", faces_of)
        .def("probe_centres", probe_centres)
        .def("mesh", mesh_of)
        .def("linings", linings_of);
}
