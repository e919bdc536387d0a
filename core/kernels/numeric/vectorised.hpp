#pragma once

#include <cstddef>

namespace molpeel {

// vectorised(work) calls work(). On x86 it is compiled twice, with all that it calls, and the wider
// instructions are picked at run time. Both versions round alike.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__SANITIZE_ADDRESS__)
template <class Work>
__attribute__((target("avx2,bmi"), flatten)) auto with_avx2(Work& work) {
    return work();
}

template <class Work>
auto vectorised(Work work) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") ? with_avx2(work)
                                                                           : work();
}
#else
template <class Work>
auto vectorised(Work work) {
    return work();
}
#endif

// A count rounded up to whole vectors, so that a loop needs no scalar tail.
constexpr std::size_t padded(std::size_t count, std::size_t lanes = 8) {
    return (count + lanes - 1) & ~(lanes - 1);
}

}  // namespace molpeel
