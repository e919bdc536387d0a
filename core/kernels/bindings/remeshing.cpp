#include "bindings/binding.hpp"
#include "lattice/solvent_field.hpp"
#include "remeshing/even.hpp"

using namespace molpeel;

namespace {

nb::tuple make_even(const Solvent& solvent, const Rows<double, 3>& vertices,
                    const Rows<double, 3>& normals, const Column<std::int32_t>& atoms,
                    const Column<std::int8_t>& kinds, const Rows<std::int32_t, 3>& triangles,
                    double edge) {
    SurfaceMesh mesh;
    for (std::size_t v = 0; v < vertices.shape(0); ++v)
        mesh.add({view(vertices)[v], view(normals)[v], atoms(v), FaceKind(kinds(v))});
    mesh.triangles.assign(view(triangles).begin(), view(triangles).end());
    const remeshing::Evened evened = run_job([&](Job& job) {
        const remeshing::Evened done = remeshing::make_even(job, solvent, mesh, edge);
        lattice::give_kinds_to_triangles(job, mesh);
        return done;
    });
    return nb::make_tuple(
        to_array<double>(std::move(mesh.vertices)), to_array<double>(std::move(mesh.normals)),
        to_array<std::int32_t>(std::move(mesh.atoms)), to_array<std::int8_t>(std::move(mesh.kinds)),
        to_array<std::int32_t>(std::move(mesh.triangles)), evened.losses.pieces,
        evened.losses.necks, evened.sound);
}

}  // namespace

MOLPEEL_KERNEL(remeshing, module) { module.def("make_even", &make_even); }
