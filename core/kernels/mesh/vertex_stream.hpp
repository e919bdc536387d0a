// Runs of vertices as a row of drawing operations, each a code followed by its numbers.
#pragma once

#include <cstdint>
#include <span>

#include "numeric/vector.hpp"
#include "parallel/buffer.hpp"
#include "parallel/job.hpp"

namespace molpeel {

struct StreamCodes {
    float begin, mode, end, colour, normal, vertex;
};

// `starts` are the places in `corners` at which a run begins. Normals and colours may be empty.
// A colour is written only where it changes. The numbers of `ending` follow the last run.
Buffer<float> vertex_stream(std::span<const std::int32_t> corners,
                            std::span<const std::int32_t> starts, std::span<const Vec3> vertices,
                            std::span<const Vec3> normals, std::span<const Vec3> colours,
                            const StreamCodes& codes, std::span<const float> ending, Job& job);

}  // namespace molpeel
