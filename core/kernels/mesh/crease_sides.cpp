#include "mesh/crease_sides.hpp"

#include <algorithm>

namespace molpeel {

CreaseSides crease_sides(std::span<const Triangle> triangles, std::span<const Vec3> vertices,
                         std::span<const Vec3> normals, std::span<const bool> crease) {
    // On a sphere, the normals at the two ends of a chord are mirror images across its middle.
    const auto one_sided_normal = [&](const Triangle& corners, std::int32_t sharp) {
        const auto direction = [](const Vec3& v) { return v / std::max(norm(v), 1e-300); };
        for (const std::int32_t smooth : corners) {
            if (crease[smooth]) continue;
            const Vec3 chord = direction(vertices[sharp] - vertices[smooth]);
            return normals[smooth] - 2 * dot(normals[smooth], chord) * chord;
        }
        const Vec3& first = vertices[corners[0]];
        return direction(cross(vertices[corners[1]] - first, vertices[corners[2]] - first));
    };
    constexpr double same_side = 0.9999;  // the cosine of 0.8°, which no shading shows

    CreaseSides found;
    found.triangles.assign(triangles.begin(), triangles.end());
    std::vector<std::int32_t> latest(vertices.size(), -1), earlier;  // a vertex's copies, as a list
    for (std::size_t row = 0; row < triangles.size(); ++row) {
        for (std::int32_t& corner : found.triangles[row]) {
            if (!crease[corner]) continue;
            const Vec3 normal = one_sided_normal(triangles[row], corner);
            std::int32_t copy = latest[corner];
            while (copy >= 0 && dot(found.normals[copy], normal) < same_side) copy = earlier[copy];
            if (copy < 0) {
                earlier.push_back(latest[corner]);
                latest[corner] = copy = std::int32_t(found.sources.size());
                found.sources.push_back(corner);
                found.normals.push_back(normal);
            }
            corner = std::int32_t(vertices.size()) + copy;
        }
    }
    return found;
}

}  // namespace molpeel
