#include "surface/mesh/patches.hpp"

namespace molpeel {

void SpherePatches::clear() {
    patch_count_ = 0;
    arcs_.clear();
}

void SpherePatches::add_patch(const Shape& shape) {
    if (patch_count_ == patches_.size()) patches_.emplace_back();
    Patch& patch = patches_[patch_count_++];
    static_cast<Shape&>(patch) = shape;
    patch.first_arc = patch.end_arc = int(arcs_.size());
    patch.new_points.clear();
    const double least_cosine = 1 - shape.gap * shape.gap / 2;
    patch.least_cosine2 = least_cosine * least_cosine;
    patch.ears.clear();
    patch.has_doubtful_chord = false;
}

Buffer<Triangle> SpherePatches::triangulate(std::span<const Vec3> positions) {
    list_rim_points();
    place_rim_points(positions);
    fill_boundaries();
    refine();
    Buffer<Triangle> triangles = collect_triangles();
    number_new_points(int(positions.size()));
    for (Triangle& corners : triangles) {
        for (int& corner : corners) corner = vertices_[corner];
    }
    return triangles;
}

void SpherePatches::list_rim_points() {
    // Writing a few too many spares a branch on the length of most rims.
    constexpr int usual = 4;
    std::size_t room = usual;
    for (const Arc& arc : arcs_) room += 1 + arc.rim.within;
    vertices_.resize(room);
    circles_.resize(room);
    cycle_starts_.resize(arcs_.size() + 2);
    cycle_starts_[0] = 0;
    int count = 0, cycles = 0;
    for (Patch& patch : patches()) {
        patch.first_cycle = cycles;
        for (const Arc& arc : arcs_of(patch)) {
            const Rim rim = arc.rim;
            const int label = arc.label;
            const auto set_within = [&](int k) {
                vertices_[count + k] = rim.second + k * rim.step;
                circles_[count + k] = {label, label};
            };
            vertices_[count] = rim.start;
            circles_[count++] = {label, arc.before};
            for (int k = 0; k < usual; ++k) set_within(k);
            for (int k = usual; k < rim.within; ++k) set_within(k);
            count += rim.within;
            cycle_starts_[cycles + 1] = count;
            cycles += arc.closes_cycle;
        }
        patch.cycles = cycles - patch.first_cycle;
    }
    vertices_.resize(count);
    circles_.resize(count);
}

// The positions lie all over memory, so they are fetched first, in a loop that waits for none.
void SpherePatches::place_rim_points(std::span<const Vec3> positions) {
    points_.resize(vertices_.size());
    for (std::size_t k = 0; k < points_.size(); ++k) points_[k].at = positions[vertices_[k]];
    for (const Patch& patch : patches()) {
        const int* starts = &cycle_starts_[patch.first_cycle];
        const Vec3 centre = patch.centre;
        for (int k = starts[0]; k < starts[patch.cycles]; ++k) {
            const Vec3 offset = at(k) - centre;
            points_[k] = {offset / (norm(offset) + 1e-100), patch.least_cosine2};
        }
    }
}

Buffer<Triangle> SpherePatches::collect_triangles() {
    Buffer<Triangle> all;
    all.reserve(facets_.count + facets_.count / 16);
    all.resize(facets_.count - 1);
    std::size_t count = 0;
    const auto add = [&](int facet) { all[count++] = facets_.corners(facet); };
    for (Patch& patch : patches()) {
        const std::size_t first = count;
        for (int facet = patch.first_facet; facet < patch.end_facet; ++facet) add(facet);
        for (const auto [point, facet] : patch.new_points) {
            if (facet != none) add(facet), add(facet + 1);
        }
        if (!patch.has_doubtful_chord && patch.ears.empty()) continue;
        std::vector<Triangle> mended(all.data() + first, all.data() + count);
        mended.insert(mended.end(), patch.ears.begin(), patch.ears.end());
        split_shared_chords(patch, mended);
        all.resize(all.size() + mended.size() - (count - first));
        count = std::ranges::copy(mended, all.data() + first).out - all.data();
    }
    return all;
}

// The face across a circle may use the same chord of it, which would give that edge four
// triangles. Splitting the chord at a copy of one end leaves the matter to the welding.
void SpherePatches::split_shared_chords(Patch& patch, std::vector<Triangle>& triangles) {
    const int given = int(circles_.size());
    for (std::size_t t = 0; t < triangles.size(); ++t) {
        for (int k = 0; k < 3; ++k) {
            const int a = triangles[t][k], b = triangles[t][(k + 1) % 3];
            if (a >= given || b >= given || !share_circle(a, b)) continue;
            for (std::size_t other = 0; other < triangles.size(); ++other) {
                const Triangle across = triangles[other];
                const auto place = std::ranges::find(across, b) - across.begin();
                if (place == 3 || across[(place + 1) % 3] != a) continue;
                const int copy = add_new_point(patch, at(a));
                triangles.push_back({a, copy, triangles[t][(k + 2) % 3]});
                triangles.push_back({copy, a, across[(place + 2) % 3]});
                triangles[t][k] = triangles[other][(place + 1) % 3] = copy;
                break;
            }
        }
    }
}

void SpherePatches::number_new_points(int first_vertex) {
    new_vertices_.resize(points_.size() - vertices_.size());
    vertices_.resize(points_.size());
    int count = 0;
    for (const Patch& patch : patches()) {
        for (const auto [point, facet] : patch.new_points) {
            vertices_[point] = first_vertex + count;
            new_vertices_[count++] = {at(point), patch.face};
        }
    }
}

}  // namespace molpeel
