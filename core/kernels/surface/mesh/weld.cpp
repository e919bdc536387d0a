#include "surface/mesh/weld.hpp"

#include <algorithm>
#include <numeric>
#include <span>

#include "mesh/topology.hpp"
#include "numeric/lanes.hpp"

namespace molpeel {
namespace {

constexpr std::size_t triangles_per_block = 8192;

// What find(block, found) finds in each block of triangles, in order.
template <class Find>
std::vector<int> find_triangles(const Mesh& mesh, Job& job, Find find) {
    std::vector<std::vector<int>> parts(block_count(mesh.triangles.size(), triangles_per_block));
    job.for_each_block("welding", mesh.triangles.size(), triangles_per_block,
                       [&](Block block) { find(block, parts[block.index]); });
    std::vector<int> found;
    for (const auto& part : parts) found.insert(found.end(), part.begin(), part.end());
    return found;
}

// Lists the triangles that have a short edge, and returns the area of all.
MOLPEEL_INLINE double scan(const Mesh& mesh, Block block, double shortest,
                           std::vector<int>& slivers) {
    constexpr std::size_t lanes = 64;
    const Vec3* positions = mesh.positions.data();
    const double limit = shortest * shortest;
    Numbers<lanes> twice_areas{};
    for (auto first = block.begin; first < block.end; first += lanes) {
        const std::span triangles(&mesh.triangles[first], std::min(lanes, block.end - first));
        std::array<Vec3, lanes> a, b, c;
        for (std::size_t k = 0; k < triangles.size(); ++k) {
            const auto [i, j, l] = triangles[k];
            a[k] = positions[i], b[k] = positions[j], c[k] = positions[l];
        }
        Numbers<lanes> least_edges;
        std::int64_t found = 0;
        MOLPEEL_LANES
        for (std::size_t k = 0; k < triangles.size(); ++k) {
            const Vec3 u = b[k] - a[k], v = c[k] - a[k];
            twice_areas[k] += norm(cross(u, v));
            least_edges[k] = std::min(std::min(norm2(u), norm2(v)), norm2(c[k] - b[k]));
            found += least_edges[k] < limit ? 1 : 0;
        }
        for (std::size_t k = 0; found > 0 && k < triangles.size(); ++k) {
            if (least_edges[k] < limit) slivers.push_back(int(first + k));
        }
    }
    return std::accumulate(twice_areas.begin(), twice_areas.end(), 0.0) / 2;
}

class Welder {
  public:
    Welder(Mesh& mesh, double shortest, Job& job)
        : mesh_(mesh), topology_(mesh.triangles), shortest_(shortest), job_(job) {}

    void run() {
        const std::vector<int> slivers = find_slivers();
        if (slivers.empty()) return;
        for (const int sliver : slivers) {
            for (const int vertex : mesh_.triangles[sliver]) suspects_.push_back(vertex);
        }
        gather_fans(suspects_);
        std::ranges::sort(suspects_);
        suspects_.erase(std::unique(suspects_.begin(), suspects_.end()), suspects_.end());
        for (Tally tally; (tally = sweep(false)).stuck;) {
            if (tally.collapsed) continue;
            gather_fans_of_neighbours();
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
        std::vector<double> areas(block_count(mesh_.triangles.size(), triangles_per_block));
        const auto slivers = find_triangles(mesh_, job_, [&](Block block, std::vector<int>& found) {
            areas[block.index] =
                widely_vectorised([&] { return scan(mesh_, block, shortest_, found); });
        });
        for (const double area : areas) mesh_.area += area;
        return slivers;
    }

    bool is_short(int a, int b) const {
        return norm2(mesh_.positions[a] - mesh_.positions[b]) < shortest_ * shortest_;
    }
    std::vector<int> neighbours(int vertex) const {
        std::vector<int> ring;
        for (const int triangle : topology_.fan(vertex))
            ring.push_back(topology_.neighbour(triangle, vertex));
        return ring;
    }

    // Only the vertices near a short edge get a list of their triangles.
    void gather_fans(const std::vector<int>& vertices) {
        std::vector<char> wanted(mesh_.vertex_count());
        for (const int vertex : vertices) wanted[vertex] = !topology_.fans().contains(vertex);
        const auto around = find_triangles(mesh_, job_, [&](Block block, std::vector<int>& found) {
            const Triangle* triangles = mesh_.triangles.data();
            const char* marks = wanted.data();
            for (auto k = block.begin; k < block.end; ++k) {
                const auto [a, b, c] = triangles[k];
                if (a != no_vertex && (marks[a] | marks[b] | marks[c])) found.push_back(int(k));
            }
        });
        for (const int triangle : around) {
            for (const int vertex : mesh_.triangles[triangle]) {
                if (wanted[vertex]) topology_.fans()[vertex].push_back(triangle);
            }
        }
    }

    void gather_fans_of_neighbours() {
        std::vector<int> around;
        for (const int vertex : suspects_) {
            for (const int other : neighbours(vertex)) around.push_back(other);
        }
        gather_fans(around);
    }

    Tally sweep(bool may_cut) {
        Tally tally;
        for (std::size_t k = 0; k < suspects_.size(); ++k) {
            job_.poll("welding", double(k) / double(suspects_.size()));
            const int vertex = suspects_[k];
            for (bool changed = true; std::exchange(changed, false);) {
                for (const int other : neighbours(vertex)) {
                    if (!is_short(vertex, other) || !is_suspect(other)) continue;
                    const int blocker = topology_.neck_vertex(vertex, other);
                    if (blocker == no_vertex) collapse(vertex, other);
                    if (blocker != no_vertex && may_cut) cut_neck({vertex, other, blocker});
                    (blocker == no_vertex ? tally.collapsed : tally.stuck) = true;
                    if ((changed = blocker == no_vertex || may_cut)) break;
                }
            }
        }
        return tally;
    }

    bool is_suspect(int vertex) const { return std::ranges::binary_search(suspects_, vertex); }

    double area_of(const Triangle& corners) const {
        const Vec3& a = mesh_.positions[corners[0]];
        return norm(cross(mesh_.positions[corners[1]] - a, mesh_.positions[corners[2]] - a)) / 2;
    }

    // Keeps the area, and the list of what is gone, in step with a change to a triangle.
    void note_change(int triangle, const Triangle& before) {
        mesh_.area -= area_of(before);
        if (topology_.alive(triangle)) {
            mesh_.area += area_of(mesh_.triangles[triangle]);
        } else {
            removed_triangles_.push_back(triangle);
        }
    }

    void collapse(int kept, int gone) {
        mesh_.creases[kept].set |= mesh_.creases[gone].set;
        removed_vertices_.push_back(gone);
        topology_.collapse(gone, kept, [&](int t, const Triangle& old) { note_change(t, old); });
        if (topology_.fan(kept).size() > 2) return;
        // It was a tetrahedron, and is now two triangles back to back.
        for (const int vertex : mesh_.triangles[topology_.fan(kept)[0]])
            removed_vertices_.push_back(vertex);
        for (const int triangle : Fan(topology_.fan(kept))) {
            const Triangle before = mesh_.triangles[triangle];
            topology_.remove(triangle);
            note_change(triangle, before);
        }
    }

    void cut_neck(const Triangle& loop) {
        const int copies = mesh_.vertex_count();
        const FaceKind kind = mesh_.kinds[topology_.left_of(loop[0], loop[1])];
        mesh_.resize(copies + 3, mesh_.triangles.size());
        for (int k = 0; k < 3; ++k) {
            mesh_.set_vertex(copies + k, mesh_.vertex(loop[k]));
            if (is_suspect(loop[k])) suspects_.push_back(copies + k);
        }
        mesh_.area += 2 * area_of(loop);
        topology_.cut_neck(loop, copies, [&](int t, const Triangle& old) { note_change(t, old); });
        mesh_.kinds.resize(mesh_.triangles.size(), kind);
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
            if (gap >= kept) moved_to[gap - kept] = no_vertex;
        }
        auto gap = removed_vertices_.begin();
        for (int k = 0; k < int(moved_to.size()); ++k) {
            if (moved_to[k] != no_vertex)
                mesh_.set_vertex(moved_to[k] = *gap++, mesh_.vertex(kept + k));
        }
        mesh_.resize(kept, triangles);
        job_.for_each_block("welding", triangles, triangles_per_block, [&](Block block) {
            const int first_moved = kept;  // A copy, which no store can change.
            for (Triangle& corners :
                 std::span(mesh_.triangles).first(block.end).subspan(block.begin)) {
                for (int& vertex : corners) {
                    if (vertex >= first_moved) vertex = moved_to[vertex - first_moved];
                }
            }
        });
    }

    Mesh& mesh_;
    SparseTopology topology_;
    double shortest_;
    Job& job_;
    std::vector<int> suspects_;  // Ascending.
    std::vector<int> removed_triangles_, removed_vertices_;
};

}  // namespace

void weld(Mesh& mesh, double shortest, Job& job) { Welder(mesh, shortest, job).run(); }

}  // namespace molpeel
