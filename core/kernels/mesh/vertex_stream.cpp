#include "mesh/vertex_stream.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace molpeel {

Buffer<float> vertex_stream(std::span<const std::int32_t> corners,
                            std::span<const std::int32_t> starts, std::span<const Vec3> vertices,
                            std::span<const Vec3> normals, std::span<const Vec3> colours,
                            const StreamCodes& codes, std::span<const float> ending, Job& job) {
    const auto each_number = [&](Block block, auto put) {
        const auto put_vector = [&put](float code, const Vec3& value) {
            put(code);
            put(value.x);
            put(value.y);
            put(value.z);
        };
        for (std::size_t run = block.begin; run < block.end; ++run) {
            const std::size_t first = starts[run];
            const std::size_t stop = run + 1 < starts.size() ? starts[run + 1] : corners.size();
            put(codes.begin);
            put(codes.mode);
            for (std::size_t k = first; k < stop; ++k) {
                const std::int32_t at = corners[k];
                if (!colours.empty() && (k == first || colours[at] != colours[corners[k - 1]]))
                    put_vector(codes.colour, colours[at]);
                if (!normals.empty()) put_vector(codes.normal, normals[at]);
                put_vector(codes.vertex, vertices[at]);
            }
            put(codes.end);
        }
    };
    constexpr std::size_t runs = 2048;
    std::vector<std::size_t> places(block_count(starts.size(), runs) + 1);
    job.for_each_block(Job::unreported, starts.size(), runs, [&](Block block) {
        std::size_t count = 0;
        each_number(block, [&count](double) { ++count; });
        places[block.index + 1] = count;
    });
    std::partial_sum(places.begin(), places.end(), places.begin());
    Buffer<float> numbers(places.back() + ending.size());
    std::ranges::copy(ending, numbers.data() + places.back());
    job.for_each_block(Job::unreported, starts.size(), runs, [&](Block block) {
        float* out = numbers.data() + places[block.index];
        each_number(block, [&out](double number) { *out++ = static_cast<float>(number); });
    });
    return numbers;
}

}  // namespace molpeel
