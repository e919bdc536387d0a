// The distance transform of Felzenszwalb and Huttenlocher (2012), one axis after the other.
#include "maps/openness.hpp"

#include <cmath>

#include "parallel/buffer.hpp"

namespace molpeel::maps {
namespace {

constexpr std::int32_t kFarthest = 7500;  // cubes; its eighths fit in 16 bits

// The squared distance through one point of a line. It is the least from `start` on.
struct Parabola {
    double place, height, start;

    double at(double x) const { return height + (x - place) * (x - place); }
};

// Lowers each squared distance to what any point of its line offers. `lowest` is working space.
void spread_along(std::int32_t* line, std::size_t count, std::size_t stride,
                  std::vector<Parabola>& lowest) {
    lowest.clear();
    for (std::size_t k = 0; k < count; ++k) {
        Parabola next{double(k), double(line[k * stride]), 0};
        for (; !lowest.empty(); lowest.pop_back()) {
            const Parabola& last = lowest.back();
            next.start = (next.at(0) - last.at(0)) / (2 * (next.place - last.place));
            if (next.start > last.start) break;
        }
        lowest.push_back(next);
    }
    for (std::size_t k = count; k-- > 0;) {
        while (lowest.back().start > double(k)) lowest.pop_back();
        line[k * stride] = std::int32_t(lowest.back().at(double(k)));
    }
}

}  // namespace

std::vector<std::uint16_t> openness_of(std::span<const bool> empty,
                                       std::array<std::size_t, 3> shape, Job& job) {
    Buffer<std::int32_t> squares(empty.size());
    bool has_solid[2] = {};
    for (std::size_t point = 0; point < empty.size(); ++point) {
        squares[point] = empty[point] ? kFarthest * kFarthest : 0;
        has_solid[point % 2] |= !empty[point];
    }
    std::size_t stride = empty.size();
    for (const std::size_t count : shape) {
        stride /= count;
        job.for_each_block("measuring the solvent", empty.size() / count, 512, [&](Block block) {
            std::vector<Parabola> lowest;
            for (auto line = block.begin; line < block.end; ++line) {
                const std::size_t first = line / stride * stride * count + line % stride;
                spread_along(&squares[first], count, stride, lowest);
            }
        });
    }
    std::vector<std::uint16_t> openness(empty.size(), 0);
    for (std::size_t point = 0; point < empty.size(); ++point) {
        const double distance = has_solid[point % 2] ? std::sqrt(squares[point]) : 0;
        if (empty[point])
            openness[point] = std::uint16_t(std::min(1 + 8 * distance, 8.0 * kFarthest));
    }
    return openness;
}

}  // namespace molpeel::maps
