#pragma once

#include <cstddef>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(__SANITIZE_ADDRESS__)
#define MOLPEEL_CHOOSES_AVX2
#include <cpuid.h>
#endif

// Clang flattens only one level of calls. A hot function under vectorised() is marked, so that it
// is compiled into its caller and with the caller's instructions.
#ifdef __clang__
#define MOLPEEL_INLINE inline __attribute__((always_inline))
#else
#define MOLPEEL_INLINE inline
#endif

// Before a loop over a few lanes. Unrolled early, it would no longer be turned into vectors.
#if defined(__clang__)
#define MOLPEEL_LANES _Pragma("clang loop unroll(disable)")
#elif defined(__GNUC__)
#define MOLPEEL_LANES _Pragma("GCC unroll 1")
#else
#define MOLPEEL_LANES
#endif

namespace molpeel {

// vectorised(work) calls work(). On x86 it is compiled twice, with all that it calls, and the wider
// instructions are picked at run time. Both versions round alike. Every 64-bit ARM has NEON, so
// there one version is enough.
#ifdef MOLPEEL_CHOOSES_AVX2
// __builtin_cpu_supports needs a library that Clang does not link on every platform.
inline bool detect_avx2() {
    unsigned a = 0, b = 0, c = 0, d = 0;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE) || !(c & bit_AVX)) return false;
    __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    const bool system_saves_wide_registers = (a & 6) == 6;
    return system_saves_wide_registers && __get_cpuid_count(7, 0, &a, &b, &c, &d) &&
           (b & bit_AVX2) && (b & bit_BMI);
}

inline const bool has_avx2 = detect_avx2();

template <class Work>
__attribute__((target("avx2,bmi"), flatten)) auto with_avx2(Work& work) {
    return work();
}

template <class Work>
auto vectorised(Work work) {
    return has_avx2 ? with_avx2(work) : work();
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
