// Collapses, flips and slides along the surface that mend thin triangles. The topology stays, and
// no edit makes the mesh intersect itself.
#pragma once

#include <optional>

#include "remeshing/editor.hpp"
#include "solvent/local_solvent.hpp"

namespace molpeel::remeshing {

// What one sweep aims at, and what it may give up for that.
struct Effort {
    double degrees;
    double least_facing;  // The cosine between a triangle's normal and the surface's.
    int trial_places, rounds;
};

// The point of the surface under or over `target`, if one is found within `reach` of it.
std::optional<SurfacePoint> project(SolventCursor& cursor, const Vec3& target, double reach);

class Mender {
  public:
    // `step` is the length of a usual edge. The rest is as for the Editor.
    Mender(Job& job, const Solvent& solvent, SurfaceMesh& mesh, const Vec3& origin, double step,
           double longest_edge);

    void collapse_edges_under(double length);
    void improve(const Effort& effort);

    // Edits away the crossings that the mesh came with, and says whether none is left.
    bool remove_crossings(const Effort& effort);

    // Whether no triangle has an angle under `least` degrees, and at most 1% one under `usual`.
    bool meets(double least, double usual) const;

    void finish() { editor_.finish(); }

  private:
    // The worst of some triangles.
    struct Grade {
        double sine = 1;  // Of the least angle.
        double facing = 1;
    };
    struct Choice {
        double sine;
        Edit edit;
    };

    void include(Grade& grade, const Triangle& triangle, const Edit& edit) const;
    Grade grade_of(std::span<const std::int32_t> triangles) const;
    Grade grade_after(const Edit& edit) const;
    bool under(std::int32_t triangle, double sine) const;
    std::vector<std::int32_t> triangles_under(double degrees) const;

    void mend(Triangle triangle, const Effort& effort);
    void consider(const Effort& effort);
    void consider_move(std::int32_t vertex, const Vec3& target, const Effort& effort);
    Vec3 middle_of_neighbours(std::int32_t vertex) const;
    Vec3 trial_place(std::int32_t vertex);

    Job& job_;
    double step_;
    SurfaceMesh& mesh_;
    Editor editor_;
    const Topology& topology_;
    SolventCursor cursor_;
    Edit edit_;
    std::vector<Choice> choices_;
    std::size_t choice_count_ = 0;
    double trials_ = 0;
    bool uncrossing_ = false;  // Then an edit is worth making even if it leaves thinner triangles.
    std::vector<std::int32_t> crossing_;
    bool scanned_ = false;
};

}  // namespace molpeel::remeshing
