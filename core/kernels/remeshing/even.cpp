#include "remeshing/even.hpp"

#include "remeshing/mender.hpp"

namespace molpeel::remeshing {
namespace {

// In edges. With these bounds the mean edge comes out within a few percent of the one asked for.
constexpr double shortest = 0.72, longest = 1.45;
// Three edges around a neck, and the area of a piece, that are too small to keep.
constexpr double least_girth = 1.5, least_area = 1.3;

Isotropic::Losses remesh(Job& job, const Solvent& solvent, SurfaceMesh& surface, double edge) {
    Isotropic mesh(job, solvent, surface);
    const auto resize = [&](double length) {
        mesh.split_edges_over(longest * edge);
        mesh.collapse_edges_under(shortest * length, longest * edge, least_girth * length);
        mesh.drop_pieces_under(least_area * length * length);
    };
    // The shortest edges go first, so that the shape changes by small steps.
    double length = std::min(edge, mesh.mean_edge());
    for (const double share : {0.05, 0.25, 0.5}) {
        mesh.collapse_edges_under(share * length, longest * edge, 2 * share * length);
        mesh.flip_for_angles(longest * edge);
    }
    while ((length *= 1.6) < edge) {
        resize(length);
        mesh.flip_for_angles(longest * edge);
        mesh.relax();
    }
    for (int round = 0; round < 2; ++round) {
        resize(edge);
        mesh.flip_for_valence(longest * edge);
        mesh.relax();
    }
    mesh.flip_for_angles(longest * edge);
    mesh.relax();
    return mesh.finish();
}

bool mend(Job& job, const Solvent& solvent, SurfaceMesh& mesh, double edge) {
    Bounds box{mesh.vertices[0], mesh.vertices[0]};
    double reach = 1.7 * edge;
    for (const Triangle& t : mesh.triangles) {
        for (int k = 0; k < 3; ++k) {
            const Vec3& corner = mesh.vertices[t[k]];
            box = box.with(corner);
            reach = std::max(reach, norm(corner - mesh.vertices[t[(k + 1) % 3]]));
        }
    }
    Mender mender(job, solvent, mesh, box.low - Vec3{8 * reach, 8 * reach, 8 * reach}, edge, reach);
    mender.remove_crossings({0, 0.3, 6, 2});
    mender.improve({30.5, 0.3, 0, 2});
    mender.improve({25, 0.2, 8, 2});
    bool sound = false;
    for (int attempt = 0; attempt < 8; ++attempt) {
        const bool apart = mender.remove_crossings({0, -1, 32, 4});
        if ((sound = apart && mender.meets(10.01, 30.01))) break;
        mender.improve({attempt % 2 ? 30.5 : 15, -1, 32, 4});
    }
    mender.finish();
    return sound;
}

}  // namespace

Evened make_even(Job& job, const Solvent& solvent, SurfaceMesh& mesh, double edge) {
    const Isotropic::Losses losses = remesh(job, solvent, mesh, edge);
    return {losses, mesh.triangles.empty() || mend(job, solvent, mesh, edge)};
}

}  // namespace molpeel::remeshing
