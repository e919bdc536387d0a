// The whole numbers in the lines of MSMS's .vert and .face files. All count from 1.
#pragma once

#include <array>
#include <span>

#include "mesh/face_kind.hpp"
#include "mesh/triangle.hpp"
#include "parallel/buffer.hpp"
#include "parallel/job.hpp"

namespace molpeel::text {

struct MsmsLabels {
    // On the edge between faces, a vertex has minus the number of one of them.
    struct OfVertex {
        int face, atom, type;
    };
    struct OfTriangle {
        Triangle corners;
        int type, face;
    };

    Buffer<OfVertex> vertices;
    Buffer<OfTriangle> triangles;
};

// A face is a connected patch of one kind, within its creases.
MsmsLabels msms_labels(std::span<const Triangle> triangles, std::span<const FaceKind> kinds,
                       std::span<const int> atoms, std::span<const bool> creases, Job& job);

}  // namespace molpeel::text
