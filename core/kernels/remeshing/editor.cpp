#include "remeshing/editor.hpp"

namespace molpeel::remeshing {
namespace {

Bounds box_of(const Corners& c) { return Bounds{c[0], c[0]}.with({c[1], c[1]}).with({c[2], c[2]}); }

}  // namespace

Editor::Editor(Job& job, SurfaceMesh& mesh, const Vec3& origin, double longest_edge)
    : mesh_(mesh),
      topology_(mesh.triangles, mesh.vertices.size()),
      origin_(origin),
      longest_edge_(longest_edge) {
    for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
        if (t % 4096 == 0) job.poll("indexing the mesh", double(t) / mesh.triangles.size());
        enter(std::int32_t(t));
    }
}

Corners Editor::corners(const Triangle& t, const Edit& edit) const {
    const auto at = [&](std::int32_t v) {
        return v == edit.moved ? edit.destination.point : mesh_.vertices[v];
    };
    return {at(t[0]), at(t[1]), at(t[2])};
}

void Editor::plan_move(std::int32_t vertex, const SurfacePoint& destination, Edit& edit) const {
    edit.clear();
    edit.removed = topology_.fan(vertex);
    for (const std::int32_t t : edit.removed) edit.added.push_back(mesh_.triangles[t]);
    edit.moved = vertex;
    edit.destination = destination;
}

std::uint64_t Editor::key_of(const Cell& c) {
    return (std::uint64_t(c.x) << 42) + (std::uint64_t(c.y) << 21) + std::uint64_t(c.z);
}

Editor::Cell Editor::cell_of(const Vec3& point) const {
    return ((point - origin_) / longest_edge_).as<int>();
}

std::vector<Editor::Entry>& Editor::bin_of(const Bounds& box) {
    return bins_[key_of(cell_of(box.low))];
}

void Editor::enter(std::int32_t t) {
    const Bounds box = box_of(corners(mesh_.triangles[t], {}));
    bin_of(box).push_back({box, t});
}

void Editor::withdraw(std::int32_t t) {
    std::vector<Entry>& bin = bin_of(box_of(corners(mesh_.triangles[t], {})));
    *std::ranges::find(bin, t, &Entry::triangle) = bin.back();
    bin.pop_back();
}

bool Editor::intersects(const Edit& edit) {
    Bounds all = box_of(corners(edit.added[0], edit));
    for (const Triangle& triangle : edit.added) all = all.with(box_of(corners(triangle, edit)));
    const Cell low = cell_of(all.low) - Cell{1, 1, 1}, high = cell_of(all.high);
    near_.clear();
    for (Cell c = low; c.x <= high.x; ++c.x) {
        for (c.y = low.y; c.y <= high.y; ++c.y) {
            for (c.z = low.z; c.z <= high.z; ++c.z) {
                const auto bin = bins_.find(key_of(c));
                if (bin == bins_.end()) continue;
                for (const Entry& entry : bin->second) {
                    if (entry.box.meets(all) && !std::ranges::count(edit.removed, entry.triangle))
                        near_.push_back(entry);
                }
            }
        }
    }
    for (std::size_t k = 0; k < edit.added.size(); ++k) {
        const Corners p = corners(edit.added[k], edit);
        const Bounds box = box_of(p);
        const auto clashes = [&](const Triangle& other) {
            return cross_each_other(edit.added[k], p, other, corners(other, edit));
        };
        if (std::any_of(edit.added.begin(), edit.added.begin() + k, clashes)) return true;
        for (const Entry& entry : near_) {
            if (entry.box.meets(box) && clashes(mesh_.triangles[entry.triangle])) return true;
        }
    }
    return false;
}

bool Editor::crosses(std::int32_t triangle) {
    alone_.removed = {triangle};
    alone_.added = {mesh_.triangles[triangle]};
    return intersects(alone_);
}

bool Editor::apply(const Edit& edit) {
    for (const Triangle& triangle : edit.added) {
        const auto [a, b, c] = corners(triangle, edit);
        if (std::max({norm2(a - b), norm2(b - c), norm2(c - a)}) > longest_edge_ * longest_edge_)
            return false;
    }
    if (intersects(edit)) return false;
    for (const std::int32_t t : edit.removed) withdraw(t);
    if (edit.moved >= 0) mesh_.set(edit.moved, edit.destination);
    topology_.apply(edit);
    for (std::size_t k = 0; k < edit.added.size(); ++k) enter(edit.removed[k]);
    return true;
}

}  // namespace molpeel::remeshing
