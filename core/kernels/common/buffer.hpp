#pragma once

#include <memory>
#include <utility>
#include <vector>

namespace molpeel {

template <class T>
struct UninitialisedAllocator : std::allocator<T> {
    template <class U>
    struct rebind {
        using other = UninitialisedAllocator<U>;
    };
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

}  // namespace molpeel
