// Long tables as text. Formatting each number in Python would take longer than making the mesh.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "parallel/buffer.hpp"
#include "parallel/job.hpp"

namespace molpeel::text {

// Numbers of any type, `stride` bytes apart.
struct NumberColumn {
    const char* first;
    std::ptrdiff_t stride;
    double (*read)(const char*);

    double operator[](std::size_t row) const { return read(first + std::ptrdiff_t(row) * stride); }
};

// As printf(layout, ...) for each row from `begin` to `end`, in pieces. It knows %d, %f and %s,
// and no locale. The column for a %s holds places among `names`.
std::vector<Buffer<char>> format_rows(std::string_view layout,
                                      std::span<const NumberColumn> columns,
                                      std::span<const std::string> names, std::size_t begin,
                                      std::size_t end, Job& job);

}  // namespace molpeel::text
