#include "surface/mesh/weld.hpp"

#include <algorithm>
#include <unordered_map>

#include "surface/contour.hpp"

namespace molpeel {
namespace {

constexpr std::size_t triangles_per_block = 8192;

// The triangles that pass a test, in order.
template <class Test>
std::vector<int> find_triangles(const Mesh& mesh, Job& job, Test test) {
    std::vector<std::vector<int>> parts(block_count(mesh.triangles.size(), triangles_per_block));
    job.for_each_block("welding", mesh.triangles.size(), triangles_per_block, [&](Block block) {
        for (auto k = block.begin; k < block.end; ++k) {
            if (test(mesh.triangles[k], block)) parts[block.index].push_back(int(k));
        }
    });
    std::vector<int> found;
    for (const auto& part : parts) found.insert(found.end(), part.begin(), part.end());
    return found;
}

class Welder {
  public:
    Welder(Mesh& mesh, double shortest, Job& job) : mesh_(mesh), shortest_(shortest), job_(job) {}

    void run() {
        const std::vector<int> slivers = find_slivers();
        if (slivers.empty()) return;
        for (const int sliver : slivers) {
            for (const int vertex : mesh_.triangles[sliver]) suspects_.push_back(vertex);
        }
        gather_stars(suspects_);
        std::ranges::sort(suspects_);
        suspects_.erase(std::unique(suspects_.begin(), suspects_.end()), suspects_.end());
        for (Tally tally; (tally = sweep(false)).stuck;) {
            if (tally.collapsed) continue;
            gather_stars_of_neighbours();
            while (sweep(true).stuck) {
            }
        }
        drop_removed();
    }

  private:
    struct Tally {
        bool collapsed = false, stuck = false;
    };

    std::vector<int> find_slivers() {
        struct alignas(64) Sum {
            double value = 0;
        };
        std::vector<Sum> areas(block_count(mesh_.triangles.size(), triangles_per_block));
        const auto is_sliver = [&](const Triangle& t, const Block& block) {
            const Vec3 &a = mesh_.positions[t[0]], &b = mesh_.positions[t[1]],
                       &c = mesh_.positions[t[2]];
            areas[block.index].value += area_of(t);
            return std::min({norm2(b - a), norm2(c - a), norm2(c - b)}) < shortest_ * shortest_;
        };
        const std::vector<int> slivers = find_triangles(mesh_, job_, is_sliver);
        for (const Sum& area : areas) mesh_.area += area.value;
        return slivers;
    }

    bool is_short(int a, int b) const {
        return norm2(mesh_.positions[a] - mesh_.positions[b]) < shortest_ * shortest_;
    }
    int corner_after(int triangle, int vertex, int steps) const {
        const Triangle& corners = mesh_.triangles[triangle];
        return corners[(std::ranges::find(corners, vertex) - corners.begin() + steps) % 3];
    }
    std::vector<int> neighbours(int vertex) {
        std::vector<int> ring;
        for (const int triangle : stars_[vertex]) ring.push_back(corner_after(triangle, vertex, 1));
        return ring;
    }

    // Only the vertices near a short edge get a list of their triangles.
    void gather_stars(const std::vector<int>& vertices) {
        std::vector<char> wanted(mesh_.vertex_count());
        for (const int vertex : vertices) wanted[vertex] = !stars_.contains(vertex);
        const auto found = find_triangles(mesh_, job_, [&](const Triangle& t, const Block&) {
            return t[0] != none && (wanted[t[0]] | wanted[t[1]] | wanted[t[2]]);
        });
        for (const int triangle : found) {
            for (const int vertex : mesh_.triangles[triangle]) {
                if (wanted[vertex]) stars_[vertex].push_back(triangle);
            }
        }
    }

    void gather_stars_of_neighbours() {
        std::vector<int> around;
        for (const int vertex : suspects_) {
            for (const int other : neighbours(vertex)) around.push_back(other);
        }
        gather_stars(around);
    }

    Tally sweep(bool may_cut) {
        Tally tally;
        for (std::size_t k = 0; k < suspects_.size(); ++k) {
            job_.poll("welding", double(k) / double(suspects_.size()));
            const int vertex = suspects_[k];
            for (bool changed = true; std::exchange(changed, false);) {
                for (const int other : neighbours(vertex)) {
                    if (!is_short(vertex, other) || !is_suspect(other)) continue;
                    const int blocker = blocker_of(vertex, other);
                    if (blocker == none) collapse(vertex, other);
                    if (blocker != none && may_cut) cut_neck({vertex, other, blocker});
                    (blocker == none ? tally.collapsed : tally.stuck) = true;
                    if ((changed = blocker == none || may_cut)) break;
                }
            }
        }
        return tally;
    }

    bool is_suspect(int vertex) const { return std::ranges::binary_search(suspects_, vertex); }

    // A vertex joined to both ends of an edge, though not by one of the edge's two triangles.
    int blocker_of(int a, int b) {
        const std::vector<int> around_b = neighbours(b);
        std::vector<int> opposite;
        for (const int triangle : stars_[a]) {
            const int second = corner_after(triangle, a, 1), third = corner_after(triangle, a, 2);
            if (second == b || third == b) opposite.push_back(second + third - b);
        }
        for (const int other : neighbours(a)) {
            if (std::ranges::count(around_b, other) > std::ranges::count(opposite, other)) {
                return other;
            }
        }
        return none;
    }

    double area_of(const Triangle& corners) const {
        const Vec3& a = mesh_.positions[corners[0]];
        return norm(cross(mesh_.positions[corners[1]] - a, mesh_.positions[corners[2]] - a)) / 2;
    }

    void remove_triangle(int triangle) {
        mesh_.area -= area_of(mesh_.triangles[triangle]);
        for (const int vertex : std::exchange(mesh_.triangles[triangle], {none, none, none})) {
            if (const auto star = stars_.find(vertex); star != stars_.end()) {
                std::erase(star->second, triangle);
            }
        }
        removed_triangles_.push_back(triangle);
    }

    void move_corner(int triangle, int from, int to) {
        mesh_.area -= area_of(mesh_.triangles[triangle]);
        std::ranges::replace(mesh_.triangles[triangle], from, to);
        mesh_.area += area_of(mesh_.triangles[triangle]);
        std::erase(stars_[from], triangle);
        stars_[to].push_back(triangle);
    }

    void collapse(int kept, int gone) {
        mesh_.creases[kept] |= mesh_.creases[gone];
        removed_vertices_.push_back(gone);
        for (const int triangle : std::vector(stars_[gone])) {
            const bool on_edge = std::ranges::count(mesh_.triangles[triangle], kept);
            on_edge ? remove_triangle(triangle) : move_corner(triangle, gone, kept);
        }
        if (stars_[kept].size() > 2) return;
        // It was a tetrahedron, and is now two triangles back to back.
        for (const int vertex : mesh_.triangles[stars_[kept][0]])
            removed_vertices_.push_back(vertex);
        for (const int triangle : std::vector(stars_[kept])) remove_triangle(triangle);
    }

    // Cuts the mesh along a loop of three edges, and closes each side with a triangle.
    void cut_neck(const Triangle& loop) {
        std::array<std::vector<int>, 3> on_left;
        for (int k = 0; k < 3; ++k) {
            for (int spoke = loop[(k + 1) % 3]; spoke != loop[(k + 2) % 3];) {
                on_left[k].push_back(*std::ranges::find_if(stars_[loop[k]], [&](int triangle) {
                    return corner_after(triangle, loop[k], 1) == spoke;
                }));
                spoke = corner_after(on_left[k].back(), loop[k], 2);
            }
        }
        const int copies = mesh_.vertex_count(), lids = int(mesh_.triangles.size());
        mesh_.resize(copies + 3, lids + 2);
        const FaceKind kind = mesh_.kinds[on_left[0][0]];
        mesh_.area += 2 * area_of(loop);
        mesh_.set_triangle(lids, loop, kind);
        mesh_.set_triangle(lids + 1, {copies, copies + 2, copies + 1}, kind);
        for (int k = 0; k < 3; ++k) {
            mesh_.set_vertex(copies + k, mesh_.vertex(loop[k]));
            for (const int triangle : on_left[k]) move_corner(triangle, loop[k], copies + k);
            stars_[loop[k]].push_back(lids);
            stars_[copies + k].push_back(lids + 1);
            if (is_suspect(loop[k])) suspects_.push_back(copies + k);
        }
    }

    // Fills each gap with the last item.
    void drop_removed() {
        std::ranges::sort(removed_triangles_, std::greater());
        int triangles = int(mesh_.triangles.size());
        for (const int gap : removed_triangles_) {
            --triangles;
            mesh_.set_triangle(gap, mesh_.triangles[triangles], mesh_.kinds[triangles]);
        }
        const int kept = mesh_.vertex_count() - int(removed_vertices_.size());
        std::vector<int> moved_to(removed_vertices_.size(), 0);
        std::ranges::sort(removed_vertices_);
        for (const int gap : removed_vertices_) {
            if (gap >= kept) moved_to[gap - kept] = none;
        }
        auto gap = removed_vertices_.begin();
        for (int k = 0; k < int(moved_to.size()); ++k) {
            if (moved_to[k] != none) mesh_.set_vertex(moved_to[k] = *gap++, mesh_.vertex(kept + k));
        }
        mesh_.resize(kept, triangles);
        job_.for_each_block("welding", triangles, triangles_per_block, [&](Block block) {
            for (auto k = block.begin; k < block.end; ++k) {
                for (int& vertex : mesh_.triangles[k]) {
                    if (vertex >= kept) vertex = moved_to[vertex - kept];
                }
            }
        });
    }

    Mesh& mesh_;
    double shortest_;
    Job& job_;
    std::vector<int> suspects_;  // Ascending.
    std::unordered_map<int, std::vector<int>> stars_;
    std::vector<int> removed_triangles_, removed_vertices_;
};

}  // namespace

void weld(Mesh& mesh, double shortest, Job& job) { Welder(mesh, shortest, job).run(); }

}  // namespace molpeel
