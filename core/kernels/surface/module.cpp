#include "common/binding.hpp"
#include "surface/describe.hpp"
#include "surface/measure.hpp"
#include "surface/mesh/tessellate.hpp"
#include "surface/tracer.hpp"

namespace molpeel {
namespace {

using Points = Rows<double, 3>;

// Atoms that coincide share their ball's value equally.
template <class Value>
Buffer<Value> by_row(const Balls& balls, const Buffer<Value>& of_balls) {
    Buffer<Value> rows(balls.ball_of_row().size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
        const int ball = balls.ball_of_row()[row];
        rows[row] = ball == none ? Value{} : of_balls[ball] / double(balls.copies(ball));
    }
    return rows;
}

nb::object sasa(Points xyz, Column<double> radii, double probe) {
    return to_array<double>(run_job([&](Job& job) {
        const Balls balls(view(xyz), view(radii), probe);
        return by_row(balls, accessible_areas(balls, job));
    }));
}

nb::object overlapping(Points xyz, Column<double> radii, double probe, Column<bool> chosen) {
    return to_array<bool>(run_job([&](Job& job) {
        const Balls balls(view(xyz), view(radii), probe);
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
        return build_surface(std::make_shared<Balls>(view(xyz), view(radii), probe), nullptr,
                             cavities ? Solvent::all : Solvent::outside, job);
    });
}

Surface cavities_of(const Surface& all) {
    return run_job([&](Job& job) {
        return build_surface(all.accessible->balls, all.accessible, Solvent::cavities, job);
    });
}

nb::tuple measures_of(const Surface& surface) {
    Measures measures = run_job([&](Job& job) { return measure(surface, job); });
    for (Measure& body : measures.bodies) {
        body.moment += (body.convex + body.saddle + body.concave) * surface.balls().origin();
    }
    return nb::make_tuple(to_array<double>(std::move(measures.bodies)),
                          to_array<double>(by_row(surface.balls(), measures.balls)));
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
    return nb::make_tuple(
        to_array<double>(std::move(mesh.positions)), to_array<double>(std::move(mesh.normals)),
        to_array<int>(std::move(mesh.atoms)), to_array<bool>(std::move(mesh.creases)),
        to_array<int>(std::move(mesh.triangles)), to_array<std::int8_t>(std::move(mesh.kinds)),
        to_array<int>(std::move(mesh.bodies)));
}

nb::object linings_of(const Surface& surface) {
    const Accessible& accessible = *surface.accessible;
    std::vector<std::array<int, 2>> pairs;
    for (int face = 0; face < int(accessible.faces.size()); ++face) {
        pairs.push_back({accessible.body_of_face(face), accessible.faces[face].atom});
    }
    for (const auto [probe, atom] : accessible.touches) {
        pairs.push_back({accessible.body_of_probe(probe), atom});
    }
    std::vector<std::array<int, 2>> rows;
    for (const auto [body, ball] : pairs) {
        for (int copy = 0; copy < surface.balls().copies(ball); ++copy) {
            rows.push_back({body, surface.balls().row(ball + copy)});
        }
    }
    return to_array<int>(std::move(rows));
}

}  // namespace
}  // namespace molpeel

NB_MODULE(surface, module) {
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
