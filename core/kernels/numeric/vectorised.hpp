#pragma once

#include <cstddef>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(__SANITIZE_ADDRESS__)
#define MOLPEEL_CHOOSES_AVX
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
// instructions are picked at run time. widely_vectorised(work) has a third version, for loops that
// fill 512 bits. All versions round alike. Every 64-bit ARM has NEON, so there one is enough.
#ifdef MOLPEEL_CHOOSES_AVX
// __builtin_cpu_supports needs a library that Clang does not link on every platform.
inline int detect_vector_bits() {
    unsigned a = 0, b = 0, c = 0, d = 0, saved = 0;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE) || !(c & bit_AVX)) return 128;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));  // The registers that are saved.
    const auto has = [](unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; };
    if (!has(saved, 0x06) || !__get_cpuid_count(7, 0, &a, &b, &c, &d)) return 128;
    if (!has(b, bit_AVX2 | bit_BMI)) return 128;
    // Processors from before VBMI2 lower their clock for the widest vectors.
    const bool widest = has(saved, 0xe6) && has(c, bit_AVX512VBMI2) &&
                        has(b, bit_AVX512F | bit_AVX512VL | bit_AVX512DQ | bit_AVX512BW);
    return widest ? 512 : 256;
}

inline const int vector_bits = detect_vector_bits();

template <class Work>
__attribute__((target("avx2,bmi"), flatten)) auto with_avx2(Work& work) {
    return work();
}

// These versions of Clang, the release's among them, keep to 256 bits unless asked for more.
#if defined(__clang__) && !defined(__apple_build_version__) && __clang_major__ >= 18 && \
    __clang_major__ <= 20
#define MOLPEEL_AVX512 "avx512f,avx512vl,avx512dq,avx512bw,bmi,evex512"
#else
#define MOLPEEL_AVX512 "avx512f,avx512vl,avx512dq,avx512bw,bmi"
#endif

template <class Work>
__attribute__((target(MOLPEEL_AVX512), flatten)) auto with_avx512(Work& work) {
    return work();
}

template <class Work>
auto vectorised(Work work) {
    return vector_bits >= 256 ? with_avx2(work) : work();
}

template <class Work>
auto widely_vectorised(Work work) {
    return vector_bits == 512 ? with_avx512(work) : vectorised(work);
}
#else
template <class Work>
auto vectorised(Work work) {
    return work();
}

template <class Work>
auto widely_vectorised(Work work) {
    return work();
}
#endif

// A count rounded up to whole vectors, so that a loop needs no scalar tail.
constexpr std::size_t padded(std::size_t count, std::size_t lanes = 8) {
    return (count + lanes - 1) & ~(lanes - 1);
}

}  // namespace molpeel
