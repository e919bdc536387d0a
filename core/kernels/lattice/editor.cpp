#include "lattice/editor.hpp"

namespace molpeel::lattice {
namespace {

using Corners = Editor::Corners;

bool has(const Triangle& t, std::int32_t v) { return t[0] == v || t[1] == v || t[2] == v; }

// The vertex that follows v.
std::int32_t after(const Triangle& t, std::int32_t v) {
    return t[0] == v ? t[1] : t[1] == v ? t[2] : t[0];
}

Bounds box_of(const Corners& c) { return Bounds{c[0], c[0]}.with({c[1], c[1]}).with({c[2], c[2]}); }

std::uint64_t key_of(const Cell& c) {
    return (std::uint64_t(c.x) << 42) + (std::uint64_t(c.y) << 21) + std::uint64_t(c.z);
}

// Whether an edge of `a` that has no vertex in common with `b` passes through it.
bool pierces(const Triangle& a, const Corners& p, const Triangle& b, const Corners& q) {
    const Vec3 normal = cross(q[1] - q[0], q[2] - q[0]);
    double height[3];
    for (int k = 0; k < 3; ++k) height[k] = has(b, a[k]) ? 0 : dot(p[k] - q[0], normal);
    for (int k = 0; k < 3; ++k) {
        const int next = (k + 1) % 3;
        if (height[k] * height[next] >= 0) continue;
        const Vec3 hit = p[k] + (height[k] / (height[k] - height[next])) * (p[next] - p[k]);
        const auto within = [&](int i, int j) {
            return dot(cross(q[j] - q[i], hit - q[i]), normal) >= 0;
        };
        if (within(0, 1) && within(1, 2) && within(2, 0)) return true;
    }
    return false;
}

bool clash(const Triangle& a, const Corners& p, const Triangle& b, const Corners& q) {
    if (has(b, a[0]) + has(b, a[1]) + has(b, a[2]) < 2)
        return pierces(a, p, b, q) || pierces(b, q, a, p);
    // Neighbours across an edge can only overlap by folding flat.
    const Vec3 m = cross(p[1] - p[0], p[2] - p[0]), n = cross(q[1] - q[0], q[2] - q[0]);
    return dot(m, n) < 0 && norm2(cross(m, n)) < 1e-6 * norm2(m) * norm2(n);
}

}  // namespace

Editor::Editor(Job& job, SurfaceMesh& mesh, const Vec3& origin, double longest_edge)
    : mesh_(mesh), origin_(origin), longest_edge_(longest_edge), fans_(mesh.vertices.size()) {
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

bool Editor::joined(std::int32_t a, std::int32_t b) const {
    return std::ranges::any_of(fans_[a],
                               [&](std::int32_t t) { return has(mesh_.triangles[t], b); });
}

bool Editor::plan_collapse(std::int32_t gone, std::int32_t kept, Edit& edit) const {
    edit.clear();
    int common_neighbours = 0;
    for (const std::int32_t t : fans_[gone]) {
        Triangle triangle = mesh_.triangles[t];
        const std::int32_t neighbour = after(triangle, gone);
        common_neighbours += neighbour != kept && joined(kept, neighbour);
        edit.removed.push_back(t);
        if (has(triangle, kept)) continue;
        std::ranges::replace(triangle, gone, kept);
        edit.added.push_back(triangle);
    }
    // A third common neighbour means a neck, and two fans of three a whole tetrahedron.
    return common_neighbours == 2 && fans_[gone].size() + fans_[kept].size() > 6;
}

bool Editor::plan_flip(std::int32_t a, std::int32_t b, Edit& edit) const {
    edit.clear();
    std::int32_t left = -1, right = -1;
    for (const std::int32_t t : fans_[a]) {
        const Triangle& triangle = mesh_.triangles[t];
        if (!has(triangle, b)) continue;
        edit.removed.push_back(t);
        after(triangle, a) == b ? left = after(triangle, b) : right = after(triangle, a);
    }
    edit.added = {{a, right, left}, {b, left, right}};
    return !joined(left, right);
}

bool Editor::plan_move(std::int32_t vertex, const SurfacePoint& destination, Edit& edit) const {
    edit.clear();
    edit.removed = fans_[vertex];
    for (const std::int32_t t : edit.removed) edit.added.push_back(mesh_.triangles[t]);
    edit.moved = vertex;
    edit.destination = destination;
    return true;
}

Cell Editor::cell_of(const Vec3& point) const {
    return ((point - origin_) / longest_edge_).as<int>();
}

std::vector<Editor::Entry>& Editor::bin_of(const Bounds& box) {
    return bins_[key_of(cell_of(box.low))];
}

void Editor::enter(std::int32_t t) {
    const Bounds box = box_of(corners(mesh_.triangles[t], {}));
    bin_of(box).push_back({box, t});
    for (const std::int32_t v : mesh_.triangles[t]) {
        fans_[v].reserve(8);
        fans_[v].push_back(t);
    }
}

void Editor::withdraw(std::int32_t t) {
    std::vector<Entry>& bin = bin_of(box_of(corners(mesh_.triangles[t], {})));
    *std::ranges::find(bin, t, &Entry::triangle) = bin.back();
    bin.pop_back();
    for (const std::int32_t v : mesh_.triangles[t]) std::erase(fans_[v], t);
    mesh_.triangles[t][0] = -1;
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
            return clash(edit.added[k], p, other, corners(other, edit));
        };
        if (std::any_of(edit.added.begin(), edit.added.begin() + k, clashes)) return true;
        for (const Entry& entry : near_) {
            if (entry.box.meets(box) && clashes(mesh_.triangles[entry.triangle])) return true;
        }
    }
    return false;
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
    for (std::size_t k = 0; k < edit.added.size(); ++k) {
        mesh_.triangles[edit.removed[k]] = edit.added[k];
        enter(edit.removed[k]);
    }
    return true;
}

void Editor::finish() {
    std::vector<std::int32_t> renumbered(fans_.size());
    std::int32_t count = 0;
    for (std::size_t v = 0; v < fans_.size(); ++v) {
        if (!fans_[v].empty()) mesh_.set(renumbered[v] = count++, mesh_.get(v));
    }
    mesh_.resize(count);
    std::erase_if(mesh_.triangles, [](const Triangle& triangle) { return triangle[0] < 0; });
    for (Triangle& triangle : mesh_.triangles) {
        for (std::int32_t& v : triangle) v = renumbered[v];
    }
}

}  // namespace molpeel::lattice
