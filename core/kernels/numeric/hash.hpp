#pragma once

#include <cstdint>

namespace molpeel {

// For checksums: each side adds the hash of what it found and subtracts that of what the other
// side must find, so that all cancel if they agree.
template <class... Integers>
std::uint64_t hash_of(Integers... values) {
    std::uint64_t hash = 0;
    for (const std::uint64_t value : {std::uint64_t(values)...}) {
        hash = (hash + value + 2) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 29;
    }
    return hash;
}

}  // namespace molpeel
