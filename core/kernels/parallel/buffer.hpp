#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace molpeel {

template <class T>
struct UninitialisedAllocator : std::allocator<T> {
    template <class U>
    struct rebind {
        using other = UninitialisedAllocator<U>;
    };
    T* allocate(std::size_t count) {
        T* items = std::allocator<T>::allocate(count);
#ifdef MADV_HUGEPAGE
        // As NumPy does. Faults on small pages cost a tenth of the time of a large mesh.
        if (const std::size_t bytes = count * sizeof(T); bytes >= 4 << 20) {
            const auto page = reinterpret_cast<std::uintptr_t>(items) & ~std::uintptr_t(4095);
            madvise(reinterpret_cast<void*>(page), bytes, MADV_HUGEPAGE);
        }
#endif
        return items;
    }
    template <class U, class... Arguments>
    void construct(U* place, Arguments&&... arguments) {
        if constexpr (sizeof...(Arguments) == 0) {
            ::new (static_cast<void*>(place)) U;
        } else {
            ::new (static_cast<void*>(place)) U(std::forward<Arguments>(arguments)...);
        }
    }
};

// A vector that resize() does not fill, so its pages are first touched by the threads that write.
template <class T>
using Buffer = std::vector<T, UninitialisedAllocator<T>>;

// glibc keeps what each thread has freed for that thread, where large arrays cannot reuse it.
inline void return_freed_memory() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

}  // namespace molpeel
