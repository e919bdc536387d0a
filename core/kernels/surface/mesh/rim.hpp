#pragma once

namespace molpeel {

// The vertices along one arc of a face, in order, all but the last: `start`, and then `within`
// more, whose numbers go up from `second` by `step`.
struct Rim {
    int start, second, step, within;
};

}  // namespace molpeel
