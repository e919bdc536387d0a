// Isotropic remeshing (Botsch and Kobbelt 2004), with every vertex on the exact surface. It is
// quick because it does not look for crossings; the Mender removes the few that it leaves.
#pragma once

#include "mesh/topology.hpp"
#include "solvent/surface_mesh.hpp"

namespace molpeel::remeshing {

class Isotropic {
  public:
    Isotropic(Job& job, const Solvent& solvent, SurfaceMesh& mesh);

    void split_edges_over(double length);
    // No edge grows past `longest`. A neck is cut if it is less than `girth` around.
    void collapse_edges_under(double length, double longest, double girth);
    void drop_pieces_under(double area);
    void flip_for_valence(double longest);
    void flip_for_angles(double longest);
    // Slides each vertex towards the middle of its triangles.
    void relax();

    double mean_edge() const;

    struct Losses {
        int pieces = 0;  // Of the first mesh, that have no vertex left.
        int necks = 0;   // Handles, and bridges between pieces, that the others have lost.
    };
    // No edit may follow.
    Losses finish();

  private:
    template <class Visit>
    void for_each_edge(const char* stage, Visit visit);
    template <class Wanted>
    void flip_edges(double longest, Wanted wanted);

    const Vec3& at(int vertex) const { return mesh_.vertices[vertex]; }
    Vec3 normal_of(const Triangle& t) const {
        return cross(at(t[1]) - at(t[0]), at(t[2]) - at(t[0]));
    }
    double turn_of_move(int vertex, const Vec3& destination, int ignored, double longest) const;
    bool try_collapse(int a, int b, double longest);
    void cut_neck(const Triangle& loop);
    Vec3 relaxed_place(int vertex) const;
    std::vector<int> vertices_in_spatial_order() const;
    std::vector<int> euler_by_piece() const;

    Job& job_;
    const Solvent& solvent_;
    SurfaceMesh& mesh_;
    Topology topology_;
    std::vector<int>
        first_piece_;  // For each vertex, the piece of the first mesh that it came from.
    std::vector<int> first_euler_;
    Replacement plan_;
};

}  // namespace molpeel::remeshing
