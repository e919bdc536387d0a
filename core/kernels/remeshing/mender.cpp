#include "remeshing/mender.hpp"

#include "numeric/angle.hpp"

namespace molpeel::remeshing {
namespace {

double sine_of(double degrees) { return std::sin(degrees * half_turn / 180); }

}  // namespace

std::optional<SurfacePoint> project(SolventCursor& cursor, const Vec3& target, double reach) {
    const LocalSolvent& near = cursor.around({target, 2 * reach});
    const Depth depth = near.depth_at(target);
    if (!(std::abs(depth.value) <= reach)) return {};
    const SurfacePoint foot = near.foot(target, depth);
    // From the solvent, the foot may lie inside another probe, or at probe 0 another atom.
    if (!(std::abs(near.depth_at(foot.point).value) < 1e-10 && norm2(foot.normal) > 0.5)) return {};
    return foot;
}

Mender::Mender(Job& job, const Solvent& solvent, SurfaceMesh& mesh, const Vec3& origin, double step,
               double longest_edge)
    : job_(job),
      step_(step),
      mesh_(mesh),
      editor_(job, mesh, origin, longest_edge),
      topology_(editor_.topology()),
      cursor_(solvent) {}

void Mender::include(Grade& grade, const Triangle& triangle, const Edit& edit) const {
    const auto [a, b, c] = editor_.corners(triangle, edit);
    const Vec3 normal = cross(b - a, c - a);
    const double ab = norm2(b - a), bc = norm2(c - b), ca = norm2(a - c);
    Vec3 out{0, 0, 0};
    for (const std::int32_t v : triangle)
        out += v == edit.moved ? edit.destination.normal : mesh_.normals[v];
    constexpr double tiny = 1e-300;
    grade.sine = std::min(grade.sine,
                          std::sqrt(norm2(normal) / std::max({ab * bc, bc * ca, ca * ab, tiny})));
    grade.facing =
        std::min(grade.facing, dot(normal, out) / std::sqrt(norm2(normal) * norm2(out) + tiny));
}

Mender::Grade Mender::grade_of(std::span<const std::int32_t> triangles) const {
    Grade grade;
    for (const std::int32_t t : triangles) include(grade, mesh_.triangles[t], {});
    return grade;
}

Mender::Grade Mender::grade_after(const Edit& edit) const {
    Grade grade;
    for (const Triangle& triangle : edit.added) include(grade, triangle, edit);
    return grade;
}

bool Mender::under(std::int32_t t, double sine) const {
    return topology_.alive(t) && grade_of({&t, 1}).sine < sine;
}

std::vector<std::int32_t> Mender::triangles_under(double degrees) const {
    std::vector<std::int32_t> found;
    const double sine = sine_of(degrees);
    for (std::int32_t t = 0; t < std::ssize(mesh_.triangles); ++t) {
        if (under(t, sine)) found.push_back(t);
    }
    return found;
}

bool Mender::meets(double least, double usual) const {
    std::size_t count = 0;
    for (std::size_t t = 0; t < mesh_.triangles.size(); ++t) count += topology_.alive(t);
    return triangles_under(least).empty() && 100 * triangles_under(usual).size() <= count;
}

void Mender::collapse_edges_under(double length) {
    for (std::size_t t = 0; t < mesh_.triangles.size(); ++t) {
        if (t % 1024 == 0) job_.poll("collapsing short edges", double(t) / mesh_.triangles.size());
        for (int k = 0; k < 3 && topology_.alive(t); ++k) {
            const std::int32_t a = mesh_.triangles[t][k], b = mesh_.triangles[t][(k + 1) % 3];
            if (a > b || norm2(mesh_.vertices[a] - mesh_.vertices[b]) > length * length) continue;
            for (const auto& [gone, kept] : {std::pair{a, b}, std::pair{b, a}}) {
                if (!editor_.plan_collapse(gone, kept, edit_)) continue;
                const Grade grade = grade_after(edit_);
                if (grade.sine > 1e-6 && grade.facing > 0.7 && editor_.apply(edit_)) break;
            }
        }
    }
}

void Mender::improve(const Effort& effort) {
    const double goal = sine_of(effort.degrees);
    for (int round = 0; round < effort.rounds; ++round) {
        const auto poor = triangles_under(effort.degrees);
        if (poor.empty()) return;
        for (std::size_t k = 0; k < poor.size(); ++k) {
            if (k % 256 == 0) job_.poll("mending thin triangles", double(k) / poor.size());
            if (under(poor[k], goal)) mend(mesh_.triangles[poor[k]], effort);
        }
    }
}

// An edit leaves no crossing among the triangles that it touches, so their list only shrinks.
bool Mender::remove_crossings(const Effort& effort) {
    const auto sound = [&](std::int32_t t) { return !topology_.alive(t) || !editor_.crosses(t); };
    if (!std::exchange(scanned_, true)) {
        for (std::int32_t t = 0; t < std::ssize(mesh_.triangles); ++t) {
            if (t % 4096 == 0) job_.poll("seeking crossings", double(t) / mesh_.triangles.size());
            if (!sound(t)) crossing_.push_back(t);
        }
    }
    uncrossing_ = true;
    for (int round = 0; round < effort.rounds; ++round) {
        for (const std::int32_t t : crossing_) {
            if (!sound(t)) mend(mesh_.triangles[t], effort);
        }
        std::erase_if(crossing_, sound);
    }
    uncrossing_ = false;
    return crossing_.empty();
}

// Makes the edit that most raises the least angle of the triangles that it touches.
void Mender::mend(const Triangle triangle, const Effort& effort) {
    choice_count_ = 0;
    for (int k = 0; k < 3; ++k) {
        const std::int32_t a = triangle[k], b = triangle[(k + 1) % 3];
        if (editor_.plan_flip(a, b, edit_)) consider(effort);
        if (editor_.plan_collapse(a, b, edit_)) consider(effort);
        if (editor_.plan_collapse(b, a, edit_)) consider(effort);
        consider_move(a, middle_of_neighbours(a), effort);
        for (int trial = 0; trial < effort.trial_places; ++trial)
            consider_move(a, trial_place(a), effort);
    }
    const auto choices = std::span(choices_).first(choice_count_);
    while (!choices.empty()) {
        Choice& best = *std::ranges::max_element(choices, {}, &Choice::sine);
        if (best.sine == 0 || editor_.apply(best.edit)) return;
        best.sine = 0;
    }
}

void Mender::consider(const Effort& effort) {
    const Grade before = grade_of(edit_.removed), after = grade_after(edit_);
    if (after.sine <= (uncrossing_ ? 1e-3 : 1.001 * before.sine)) return;
    if (after.facing < std::min(before.facing, effort.least_facing)) return;
    if (choice_count_ == choices_.size()) choices_.emplace_back();
    choices_[choice_count_].sine = after.sine;
    std::swap(choices_[choice_count_++].edit, edit_);
}

void Mender::consider_move(std::int32_t vertex, const Vec3& target, const Effort& effort) {
    if (const auto foot = project(cursor_, target, norm(target - mesh_.vertices[vertex]))) {
        editor_.plan_move(vertex, *foot, edit_);
        consider(effort);
    }
}

Vec3 Mender::middle_of_neighbours(std::int32_t vertex) const {
    const Vec3 here = mesh_.vertices[vertex];
    Vec3 sum{0, 0, 0};
    for (const std::int32_t t : topology_.fan(vertex)) {
        for (const std::int32_t v : mesh_.triangles[t]) sum += mesh_.vertices[v] - here;
    }
    return here + sum / (2.0 * double(topology_.fan(vertex).size()));
}

// Offsets of all sizes and directions, from a low-discrepancy sequence.
Vec3 Mender::trial_place(std::int32_t vertex) {
    ++trials_;
    // Not fmod, which Clang turns into a fused product on ARM.
    const auto fraction = [](double value) { return value - std::floor(value); };
    const auto next = [&](double step) { return 2 * fraction(trials_ * step) - 1; };
    const Vec3 offset{next(0.8566748839), next(0.7338918566), next(0.6287067210)};
    return mesh_.vertices[vertex] + (0.1 * step_ * std::pow(6.0, next(0.5385972572))) * offset;
}

}  // namespace molpeel::remeshing
