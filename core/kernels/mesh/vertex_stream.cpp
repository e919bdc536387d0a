#include "mesh/vertex_stream.hpp"

namespace molpeel {
namespace {

bool same(const Vec3& a, const Vec3& b) { return a.x == b.x && a.y == b.y && a.z == b.z; }

}  // namespace

Buffer<float> vertex_stream(std::span<const std::int32_t> corners,
                            std::span<const std::int32_t> starts, std::span<const Vec3> vertices,
                            std::span<const Vec3> normals, std::span<const Vec3> colours,
                            const StreamCodes& codes) {
    Buffer<float> numbers(12 * corners.size() + 3 * starts.size());  // the most that it can need
    float* out = numbers.data();
    const auto put = [&out](float code, const Vec3& value) {
        *out++ = code;
        for (const double part : {value.x, value.y, value.z}) *out++ = static_cast<float>(part);
    };
    for (std::size_t run = 0; run < starts.size(); ++run) {
        const std::size_t first = starts[run];
        const std::size_t stop = run + 1 < starts.size() ? starts[run + 1] : corners.size();
        *out++ = codes.begin;
        *out++ = codes.mode;
        for (std::size_t k = first; k < stop; ++k) {
            const std::int32_t at = corners[k];
            if (!colours.empty() && (k == first || !same(colours[at], colours[corners[k - 1]])))
                put(codes.colour, colours[at]);
            if (!normals.empty()) put(codes.normal, normals[at]);
            put(codes.vertex, vertices[at]);
        }
        *out++ = codes.end;
    }
    numbers.resize(out - numbers.data());
    return numbers;
}

}  // namespace molpeel
