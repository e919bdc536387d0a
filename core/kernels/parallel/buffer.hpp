#pragma once

#include <memory>
#include <new>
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
#ifdef MADV_HUGEPAGE
    // As NumPy does. Faults on small pages cost a tenth of the time of a mesh.
    static constexpr std::size_t huge_page = 2 << 20;

    T* allocate(std::size_t count) {
        const std::size_t bytes = count * sizeof(T);
        if (bytes < huge_page) return std::allocator<T>::allocate(count);
        void* items = ::operator new(bytes, std::align_val_t(huge_page));
        madvise(items, bytes, MADV_HUGEPAGE);
        return static_cast<T*>(items);
    }
    void deallocate(T* items, std::size_t count) {
        if (count * sizeof(T) < huge_page) return std::allocator<T>::deallocate(items, count);
        ::operator delete(items, std::align_val_t(huge_page));
    }
#endif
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

// For a buffer that serves as room, whose items in use are counted apart.
template <class T>
void grow_to(Buffer<T>& room, std::size_t count) {
    if (room.size() < count) room.resize(count + count / 2);
}

// A hint that what is there will soon be read.
inline void prefetch([[maybe_unused]] const void* place) {
#ifdef __GNUC__
    __builtin_prefetch(place);
    __asm__ volatile("");  // GCC drops a call that it takes to have no effect.
#endif
}

// glibc returns memory to the system after each small job, and the next one spends up to a fifth of
// its time on page faults. It stops once any large block has been freed, so this frees one.
inline void reuse_freed_memory() {
#ifdef __GLIBC__
    void* volatile untouched = malloc(16 << 20);
    free(untouched);
#endif
}

// glibc keeps what each thread has freed for that thread, where large arrays cannot reuse it.
inline void return_freed_memory() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

}  // namespace molpeel
