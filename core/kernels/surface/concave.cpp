#include "surface/concave.hpp"

#include <tuple>

#include "numeric/hash.hpp"
#include "surface/torus.hpp"

namespace molpeel {
namespace {

// How far rounding may have moved a probe's centre. Flat triangles place it badly.
double rounding_of(const Balls& balls, const Probe& probe) {
    const auto [a, b, c] = contacts(balls, probe);
    const double flatness = std::max(std::abs(dot(a, cross(b, c))), 1e-30);
    return 0x1p-52 * (balls.radius(probe.atoms[0]) / flatness + norm(probe.centre)) / flatness;
}

bool has_atom(const Probe& probe, int atom) {
    return probe.atoms[0] == atom || probe.atoms[1] == atom || probe.atoms[2] == atom;
}

// One thread's workspace.
class alignas(128) Cutter {
  public:
    Cutter(const Accessible& surface, const CellGrid& grid, std::span<const int> low, int wanted)
        : surface_(surface),
          balls_(*surface.balls),
          grid_(grid),
          low_(low),
          wanted_(wanted),
          finder_(grid) {}

    // Of the creases that were not kept.
    std::uint64_t checksum() const { return checksum_; }

    // Adds the faces of the probe at a place in the grid, if others cut it.
    void cut(int place, CutProbes& part) {
        const int probe = low_[grid_.source(place)];
        if (probe >= wanted_) return;
        others_.clear();
        for (const int near : finder_.around(place)) {
            const int other = low_[grid_.source(near)];
            if (surface_.body_of_probe(other) != surface_.body_of_probe(probe)) continue;
            others_.push_back(other);
        }
        if (others_.empty()) return;
        with_enough_precision([&]<class Real>(Real) {
            return build_up(surface_.probes[probe], std::get<Workspace<Real>>(workspaces_));
        });
        check_sides(surface_.probes[probe]);
        if (outline_.arcs.size() != 3 || sides_in_outline() != 3) keep(probe, part);
    }

  private:
    template <class Real>
    struct Workspace {
        Contour<Real> contour;
        std::vector<Vector<Real>> offsets;  // To the other probes.
        std::vector<Cap<Real>> caps;
    };

    template <class Real>
    Vector<Real> centre_of(const Probe& probe) const {
        if constexpr (std::is_same_v<Real, double>) return probe.centre;
        const auto [atom, neighbour, before] = probe.atoms;
        const Vector<Real> direction =
            corner(balls_.cap<Real>(atom, before), balls_.cap<Real>(atom, neighbour));
        return balls_.centre(atom).as<Real>() + balls_.radius<Real>(atom) * direction;
    }

    // Caps are off by some noise, and corners by noise / √margin, which must be well under margin.
    double margin_around(const Probe& probe) const {
        const double own = rounding_of(balls_, probe);
        double noise = 0;
        for (const int index : others_) {
            const Probe& other = surface_.probes[index];
            const double lever = std::min(balls_.probe(), norm(other.centre - probe.centre));
            noise = std::max(noise, (own + rounding_of(balls_, other)) / (lever + 1e-30));
        }
        const double usual = balls_.margin(), cubed = 4096 * noise * noise;
        return 2 * cubed < usual * usual * usual ? usual : std::max(usual, std::cbrt(cubed));
    }

    template <class Real>
    bool build_up(const Probe& probe, Workspace<Real>& workspace) {
        auto& [contour, offsets, caps] = workspace;
        contour.clear(margin_around(probe));
        const Vector<Real> centre = centre_of<Real>(probe);
        offsets.clear();
        caps.clear();
        for (const int other : others_) {
            const Vector<Real> offset = centre_of<Real>(surface_.probes[other]) - centre;
            offsets.push_back(offset);
            caps.push_back({unit(offset), norm(offset) / (2 * balls_.probe())});
        }
        for (int side = 0; side < 3; ++side) {
            contour.cover(side_cap(balls_, probe, centre, side), side_label(side));
            keep_next_on_torus(probe.atoms[side], probe.atoms[(side + 1) % 3], centre, workspace);
        }
        for (std::size_t k = 0; k < others_.size() && !contour.signs.in_doubt(); ++k) {
            contour.cover(caps[k], others_[k]);
        }
        return outline_.trace(contour);
    }

    // All probes on one torus pass through its cusps, however the radii are perturbed. But their
    // caps turn about the torus's axis, so the next one beyond the triangle hides the rest.
    template <class Real>
    void keep_next_on_torus(int from, int to, const Vector<Real>& centre,
                            Workspace<Real>& workspace) {
        constexpr double covers_nothing = 2;
        auto& [contour, offsets, caps] = workspace;
        const Vector<Real> axis = unit(balls_.offset<Real>(from, to));
        int next = none;
        for (int k = 0; k < int(others_.size()); ++k) {
            const Probe& other = surface_.probes[others_[k]];
            if (!has_atom(other, from) || !has_atom(other, to)) continue;
            const bool sooner = next == none || contour.signs.positive(dot(
                                                    axis, cross(caps[k].axis, caps[next].axis)));
            const int hidden = sooner ? std::exchange(next, k) : k;
            if (hidden != none) caps[hidden].height = covers_nothing;
        }
        if (next == none || caps[next].height > Real(1e-3)) return;
        // Between two probes that nearly coincide, the axis fixes the plane better than they do.
        const Vector<Real> from_atom = centre - balls_.centre(from).as<Real>();
        const Vector<Real> ahead = cross(axis, Real(2) * from_atom + offsets[next]);
        if (norm2(ahead) < norm2(offsets[next])) return;
        const Vector<Real> normal = unit(dot(ahead, offsets[next]) > Real(0) ? ahead : -ahead);
        caps[next] = {normal, -dot(normal, from_atom) / balls_.probe()};
    }

    std::ptrdiff_t sides_in_outline() const {
        return std::ranges::count_if(outline_.arcs, [](auto& arc) { return is_side(arc.label); });
    }

    // Contacts are never cut off, and a side is broken just where its saddle has cusps.
    void check_sides(const Probe& probe) const {
        for (int side = 0; side < 3; ++side) {
            int pieces = 0, contacts = 0;
            for (const Outline::Arc& arc : outline_.arcs) {
                if (arc.label != side_label(side)) continue;
                ++pieces;
                contacts += arc.before == side_label((side + 2) % 3);
            }
            const Torus torus(balls_, probe.atoms[side], probe.atoms[(side + 1) % 3]);
            if (contacts != 1 || pieces != 1 + torus.cusps) {
                throw Inconsistent("a concave face disagrees with its saddle");
            }
        }
    }

    void keep(int probe, CutProbes& part) {
        const int base = int(part.arcs.size());
        for (const Outline::Arc& arc : outline_.arcs) {
            if (part.kept == Keep::faces) {
                add_to_checksum(probe, arc);
                continue;
            }
            part.arcs.push_back({arc, probe, none, none});
            part.arcs.back().next += base;
        }
        for (const Patch& patch : outline_.patches) {
            part.faces.push_back({patch, probe});
            part.faces.back().first_arc += base;
        }
    }

    // The other probe has the same crease the other way round, as `twin_of` finds it.
    void add_to_checksum(int probe, const Outline::Arc& arc) {
        if (is_side(arc.label) || arc.label >= wanted_) return;
        const auto& atoms = surface_.probes[probe].atoms;
        const auto end = [&](int label, int from, int to) {
            if (!is_side(label)) return hash_of(label);
            return hash_of(atoms[(side_of(label) + from) % 3], atoms[(side_of(label) + to) % 3]);
        };
        checksum_ += hash_of(probe, arc.label, end(arc.before, 0, 1), end(arc.after, 0, 1));
        checksum_ -= hash_of(arc.label, probe, end(arc.after, 1, 0), end(arc.before, 1, 0));
    }

    const Accessible& surface_;
    const Balls& balls_;
    const CellGrid& grid_;
    std::span<const int> low_;
    int wanted_;
    std::uint64_t checksum_ = 0;
    NeighbourFinder finder_;
    std::vector<int> others_;
    std::tuple<Workspace<double>, Workspace<DoubleDouble>> workspaces_;
    Outline outline_;
};

std::vector<int> low_probes(const Accessible& surface, Job& job) {
    std::vector<int> low;
    if (surface.balls->probe() == 0) return low;
    Buffer<char> marks(surface.probes.size());
    job.for_each_block("finding low probes", marks.size(), 2048, [&](Block block) {
        for (auto k = block.begin; k < block.end; ++k) {
            marks[k] = is_low(*surface.balls, surface.probes[k]);
        }
    });
    for (int k = 0; k < int(marks.size()); ++k) {
        if (marks[k]) low.push_back(k);
    }
    return low;
}

CellGrid grid_of(const Accessible& surface, std::span<const int> probes, Job& job) {
    Buffer<Ball> balls;
    balls.reserve(probes.size());
    for (const int k : probes) balls.push_back({surface.probes[k].centre, surface.balls->probe()});
    return {balls, job};
}

std::vector<CutProbes> cut_in_blocks(const Accessible& surface, int wanted, Keep keep, Job& job) {
    constexpr std::size_t probes_per_block = 32;
    const std::vector<int> low = low_probes(surface, job);
    const CellGrid grid = grid_of(surface, low, job);
    std::vector<CutProbes> parts(block_count(low.size(), probes_per_block));
    std::vector<Cutter> cutters(job.threads(), Cutter(surface, grid, low, wanted));
    job.for_each_block("concave faces", low.size(), probes_per_block, [&](Block block) {
        CutProbes part;
        part.kept = keep;
        part.faces.reserve(probes_per_block);
        if (keep == Keep::faces_and_arcs) part.arcs.reserve(5 * probes_per_block);
        for (auto k = block.begin; k < block.end; ++k) cutters[block.thread].cut(int(k), part);
        parts[block.index] = std::move(part);
    });
    std::uint64_t checksum = 0;
    for (const Cutter& cutter : cutters) checksum += cutter.checksum();
    if (checksum != 0) throw Inconsistent("two probes disagree about a crease");
    return parts;
}

// Puts the faces in the order of their probes.
CutProbes joined(const std::vector<CutProbes>& parts, std::size_t probes, Keep keep, Job& job) {
    CutProbes whole;
    whole.kept = keep;
    whole.first_face.assign(probes + 1, 0);
    std::vector<int> first_arc(1, 0);
    for (const CutProbes& part : parts) {
        for (const ConcaveFace& face : part.faces) ++whole.first_face[face.probe + 1];
        first_arc.push_back(first_arc.back() + int(part.arcs.size()));
    }
    for (std::size_t k = 0; k < probes; ++k) whole.first_face[k + 1] += whole.first_face[k];
    whole.faces.resize(whole.first_face.back());
    whole.arcs.resize(first_arc.back());
    job.for_each_block("joining concave faces", parts.size(), 8, [&](Block block) {
        for (auto index = block.begin; index < block.end; ++index) {
            int place = none, probe = none;
            for (ConcaveFace face : parts[index].faces) {
                place = face.probe == probe ? place + 1 : whole.first_face[probe = face.probe];
                if (keep == Keep::faces) face.arcs = 0;
                for (int k = face.first_arc; k < face.first_arc + face.arcs; ++k) {
                    ConcaveArc& arc = whole.arcs[first_arc[index] + k] = parts[index].arcs[k];
                    arc.next += first_arc[index];
                    arc.face = place;
                }
                face.first_arc += first_arc[index];
                whole.faces[place] = face;
            }
        }
    });
    return whole;
}

// This is also the check that probes agree about every crease and its ends.
int twin_of(const ConcaveArc& arc, const Accessible& surface, const CutProbes& cut) {
    const Probe &own = surface.probes[arc.probe], &other = surface.probes[arc.label];
    const auto same = [&](int ours, int theirs) {
        if (!is_side(ours) || !is_side(theirs)) return ours == theirs;
        return own.atoms[side_of(ours)] == other.atoms[(side_of(theirs) + 1) % 3] &&
               own.atoms[(side_of(ours) + 1) % 3] == other.atoms[side_of(theirs)];
    };
    for (int index = cut.first_face[arc.label]; index < cut.first_face[arc.label + 1]; ++index) {
        const ConcaveFace& face = cut.faces[index];
        for (int k = face.first_arc; k < face.first_arc + face.arcs; ++k) {
            const ConcaveArc& twin = cut.arcs[k];
            if (twin.label != arc.probe) continue;
            if (same(arc.after, twin.before) && same(arc.before, twin.after)) return k;
        }
    }
    throw Inconsistent("two probes disagree about a crease");
}

}  // namespace

bool is_low(const Balls& balls, const Probe& probe) {
    const auto [a, b, c] = probe.atoms;
    const Vec3 normal = cross(balls.offset(a, b), balls.offset(a, c));
    const double height = dot(normal, probe.centre - balls.centre(a));
    const double reach = balls.probe() + 1e-6 * balls.radius(a);
    if (height * height > reach * reach * norm2(normal) + 1e-12) return false;
    for (int side = 0; side < 3; ++side) {
        const Vec3 offset = probe.centre - balls.centre(probe.atoms[side]);
        const Vec3 edge = balls.offset(probe.atoms[side], probe.atoms[(side + 1) % 3]);
        const Vec3 spanned = cross(edge, offset);
        const bool beyond_side = dot(spanned, normal) < -1e-6;
        if (beyond_side && norm2(spanned) > reach * reach * norm2(edge)) return false;
    }
    return true;
}

CutProbes cut_probes(const Accessible& surface, int wanted, Keep keep, Job& job) {
    const bool large = surface.balls->size() > many_balls;
    std::vector<CutProbes> parts = cut_in_blocks(surface, wanted, keep, job);
    if (large) return_freed_memory();
    CutProbes cut = joined(std::exchange(parts, {}), surface.probes.size(), keep, job);
    if (large) return_freed_memory();
    job.for_each_block("linking creases", cut.arcs.size(), 4096, [&](Block block) {
        for (auto k = block.begin; k < block.end; ++k) {
            ConcaveArc& arc = cut.arcs[k];
            if (!is_side(arc.label) && arc.label < wanted) arc.twin = twin_of(arc, surface, cut);
        }
    });
    return cut;
}

}  // namespace molpeel
