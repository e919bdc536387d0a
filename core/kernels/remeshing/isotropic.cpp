#include "remeshing/isotropic.hpp"

#include "remeshing/mender.hpp"

namespace molpeel::remeshing {
namespace {

// Cosines of the most that an edit may turn a triangle.
constexpr double collapse_turn = 0.3, flip_turn = 0.2, slide_turn = 0.6;

double cosine(const Vec3& a, const Vec3& b) {
    return dot(a, b) / std::sqrt(norm2(a) * norm2(b) + 1e-300);
}

}  // namespace

Isotropic::Isotropic(Job& job, const Solvent& solvent, SurfaceMesh& mesh)
    : job_(job),
      solvent_(solvent),
      mesh_(mesh),
      topology_(mesh.triangles, mesh.vertices.size()),
      first_piece_(topology_.pieces()),
      first_euler_(euler_by_piece()) {}

// Calls visit(a, b) for the edges of the triangles that exist now. It may edit the mesh.
template <class Visit>
void Isotropic::for_each_edge(const char* stage, Visit visit) {
    const std::size_t count = mesh_.triangles.size();
    for (std::size_t t = 0; t < count; ++t) {
        if (t % 8192 == 0) job_.poll(stage, double(t) / double(count));
        for (int k = 0; k < 3 && topology_.alive(t); ++k) {
            const int a = mesh_.triangles[t][k], b = mesh_.triangles[t][(k + 1) % 3];
            if (a < b) visit(a, b);
        }
    }
}

// The cosine of the most that a triangle turns if the vertex moves, or -1 if an edge grows too
// long. The triangles that have the corner `ignored` do not count.
double Isotropic::turn_of_move(int vertex, const Vec3& destination, int ignored,
                               double longest) const {
    double least = 1;
    for (const int triangle : topology_.fan(vertex)) {
        const auto [b, c] = others(mesh_.triangles[triangle], vertex);
        if (b == ignored || c == ignored) continue;
        const double length2 = norm2(at(b) - destination);
        if (length2 > longest * longest && length2 > norm2(at(b) - at(vertex))) return -1;
        const Vec3 base = at(c) - at(b);
        least = std::min(least,
                         cosine(cross(base, at(vertex) - at(b)), cross(base, destination - at(b))));
    }
    return least;
}

void Isotropic::split_edges_over(double length) {
    SolventCursor cursor(solvent_);
    for_each_edge("splitting long edges", [&](int a, int b) {
        if (norm2(at(a) - at(b)) <= length * length) return;
        const auto middle = project(cursor, 0.5 * (at(a) + at(b)), 0.3 * norm(at(a) - at(b)));
        if (!middle) return;
        topology_.plan_split(a, b, mesh_.add(*middle), plan_);
        for (int k = 0; k < 4; ++k) {
            const Vec3 before = normal_of(mesh_.triangles[plan_.removed[k / 2]]);
            if (cosine(before, normal_of(plan_.added[k])) < collapse_turn)
                return mesh_.resize(first_piece_.size());
        }
        first_piece_.push_back(first_piece_[a]);
        topology_.apply(plan_);
    });
}

bool Isotropic::try_collapse(int a, int b, double longest) {
    const double turn_a = turn_of_move(a, at(b), b, longest);
    const double turn_b = turn_of_move(b, at(a), a, longest);
    if (std::max(turn_a, turn_b) < collapse_turn) return false;
    if (turn_b > turn_a) std::swap(a, b);
    topology_.collapse(a, b, [](int, const Triangle&) {});
    return true;
}

void Isotropic::collapse_edges_under(double length, double longest, double girth) {
    for_each_edge("collapsing short edges", [&](int a, int b) {
        if (norm2(at(a) - at(b)) >= length * length) return;
        const int c = topology_.neck_vertex(a, b);
        if (c == no_vertex) {
            if (topology_.fan(a).size() + topology_.fan(b).size() > 6) try_collapse(a, b, longest);
        } else if (norm(at(a) - at(b)) + norm(at(b) - at(c)) + norm(at(c) - at(a)) < girth) {
            cut_neck({a, b, c});
        }
    });
}

void Isotropic::cut_neck(const Triangle& loop) {
    const int copies = int(mesh_.vertices.size());
    for (const int vertex : loop) {
        mesh_.add(mesh_.get(vertex));
        first_piece_.push_back(first_piece_[vertex]);
    }
    topology_.cut_neck(loop, copies, [](int, const Triangle&) {});
}

void Isotropic::drop_pieces_under(double area) {
    const std::vector<int> piece = topology_.pieces();
    std::vector<double> areas(piece.size());
    for (const Triangle& t : mesh_.triangles) {
        if (t != no_triangle) areas[piece[t[0]]] += norm(normal_of(t)) / 2;
    }
    for (int t = 0; t < std::ssize(mesh_.triangles); ++t) {
        if (topology_.alive(t) && areas[piece[mesh_.triangles[t][0]]] < area) topology_.remove(t);
    }
}

// wanted(a, b, left, right) says whether the edge from a to b should join left and right instead.
template <class Wanted>
void Isotropic::flip_edges(double longest, Wanted wanted) {
    for_each_edge("flipping edges", [&](int a, int b) {
        const auto [left, right] = topology_.across(a, b);
        if (!wanted(a, b, left, right) || norm2(at(left) - at(right)) > longest * longest) return;
        const Vec3 first = normal_of({a, right, left}), second = normal_of({b, left, right});
        const Vec3 old_first = normal_of({a, b, left}), old_second = normal_of({b, a, right});
        const double least = std::min(flip_turn, cosine(old_first, old_second));
        if (cosine(first, second) >= least && topology_.plan_flip(a, b, plan_))
            topology_.apply(plan_);
    });
}

void Isotropic::flip_for_valence(double longest) {
    flip_edges(longest, [&](int a, int b, int left, int right) {
        const auto valence = [&](int vertex) { return int(topology_.fan(vertex).size()); };
        // Then the sum of the squares of their differences from six falls.
        return valence(a) + valence(b) > valence(left) + valence(right) + 2;
    });
}

void Isotropic::flip_for_angles(double longest) {
    flip_edges(longest, [&](int a, int b, int left, int right) {
        // Delaunay's rule: the angles opposite an edge sum to no more than a half turn.
        const auto corner = [&](int v) { return cosine(at(a) - at(v), at(b) - at(v)); };
        return corner(left) + corner(right) < -1e-6;
    });
}

Vec3 Isotropic::relaxed_place(int vertex) const {
    Vec3 moment{0, 0, 0}, normal{0, 0, 0};
    double weight = 1e-300;
    for (const int triangle : topology_.fan(vertex)) {
        const auto [b, c] = others(mesh_.triangles[triangle], vertex);
        const Vec3 u = at(b) - at(vertex), v = at(c) - at(vertex), own = cross(u, v);
        const double area = norm(own);
        moment += area * (u + v), normal += own, weight += area;
    }
    const Vec3 step = moment / (2 * weight);
    return at(vertex) + step - (dot(step, normal) / (norm2(normal) + 1e-300)) * normal;
}

// A cursor is quick when each question is near the last.
std::vector<int> Isotropic::vertices_in_spatial_order() const {
    std::vector<Ball> points(mesh_.vertices.size());
    std::vector<int> order;
    for (int v = 0; v < std::ssize(points); ++v) {
        points[v] = {at(v), topology_.fan(v).empty() ? -1.0 : 0.0};
        if (points[v].radius == 0) order.push_back(v);
    }
    const BallTree tree(points);
    for (std::size_t k = 0; k < order.size(); ++k) order[k] = tree.in_order(k);
    return order;
}

void Isotropic::relax() {
    const std::vector<int> live = vertices_in_spatial_order();
    std::vector<std::optional<SurfacePoint>> places(live.size());
    job_.for_each_block("relaxing", live.size(), 512, [&](const Block& block) {
        SolventCursor cursor(solvent_);
        for (std::size_t k = block.begin; k < block.end; ++k) {
            const Vec3 target = relaxed_place(live[k]);
            places[k] = project(cursor, target, norm(target - at(live[k])));
        }
    });
    for (std::size_t k = 0; k < live.size(); ++k) {
        if (places[k] && turn_of_move(live[k], places[k]->point, no_vertex, infinity) > slide_turn)
            mesh_.set(live[k], *places[k]);
    }
}

double Isotropic::mean_edge() const {
    double sum = 0, count = 1e-300;
    for (const Triangle& t : mesh_.triangles) {
        if (t == no_triangle) continue;
        for (int k = 0; k < 3; ++k) sum += norm(at(t[k]) - at(t[(k + 1) % 3])), ++count;
    }
    return sum / count;
}

// Six times the Euler characteristic of each first piece's triangles, at its lowest vertex.
std::vector<int> Isotropic::euler_by_piece() const {
    std::vector<int> euler(first_piece_.size());
    for (int v = 0; v < std::ssize(first_piece_); ++v) {
        if (const int valence = int(topology_.fan(v).size())) euler[first_piece_[v]] += 6 - valence;
    }
    return euler;
}

Isotropic::Losses Isotropic::finish() {
    const std::vector<int> euler = euler_by_piece(), kept = topology_.compact();
    std::vector<char> survives(first_piece_.size());
    for (const int vertex : kept) survives[first_piece_[vertex]] = true;
    Losses losses;
    for (int v = 0; v < std::ssize(first_euler_); ++v) {
        if (first_piece_[v] != v) continue;
        if (survives[v]) {
            losses.necks += (euler[v] - first_euler_[v]) / 12;  // A cut raises it by two.
        } else {
            ++losses.pieces;
        }
    }
    mesh_.keep(kept);
    return losses;
}

}  // namespace molpeel::remeshing
