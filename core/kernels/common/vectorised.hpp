#pragma once

#include <cstddef>

// Compiles a function's loops twice, and picks the wider instructions at run time. Both versions
// round alike. Other platforms get the vectors that all of their processors have.
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define MOLPEEL_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define MOLPEEL_VECTORISED
#endif

namespace molpeel {

// A count rounded up to whole vectors, so that a loop needs no scalar tail.
constexpr std::size_t padded(std::size_t count, std::size_t lanes = 8) {
    return (count + lanes - 1) & ~(lanes - 1);
}

}  // namespace molpeel
