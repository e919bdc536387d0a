// A vector of structs as a dict of NumPy arrays, one for each field, without a copy.
#pragma once

#include <array>
#include <cstdint>

#include "bindings/binding.hpp"
#include "mesh/face_kind.hpp"

namespace molpeel {

// What NumPy sees of a field: one or more of these.
template <class Field>
struct ScalarOf {
    using type = Field;
};
template <class Real>
struct ScalarOf<Vector<Real>> {
    using type = Real;
};
template <class Item, std::size_t count>
struct ScalarOf<std::array<Item, count>> {
    using type = Item;
};
template <>
struct ScalarOf<FaceKind> {
    using type = std::int8_t;
};

template <class Row, class Framework = nb::numpy>
class Columns {
  public:
    // The arrays keep `owner` alive, which holds the rows.
    template <class Allocator>
    Columns(const std::vector<Row, Allocator>& rows, nb::handle owner)
        : rows_(rows), owner_(nb::borrow(owner)) {}

    // The arrays own the rows.
    template <class Allocator>
    explicit Columns(std::vector<Row, Allocator>&& rows) {
        using Items = std::vector<Row, Allocator>;
        auto* kept = new Items(std::move(rows));
        owner_ = nb::capsule(kept, [](void* p) noexcept { delete static_cast<Items*>(p); });
        rows_ = *kept;
    }

    template <class Field, class Base>
    Columns& add(const char* name, Field Base::* field) {
        using Scalar = typename ScalarOf<Field>::type;
        static_assert(sizeof(Row) % sizeof(Scalar) == 0);
        static const Row no_row{};  // NumPy wants an address even for no rows.
        constexpr std::size_t width = sizeof(Field) / sizeof(Scalar);
        const std::size_t shape[] = {rows_.size(), width};
        const std::int64_t strides[] = {sizeof(Row) / sizeof(Scalar), 1};
        const Row* row = rows_.empty() ? &no_row : rows_.data();
        auto* first = const_cast<Field*>(&(row->*field));
        using Array = nb::ndarray<Framework, Scalar>;
        dict_[name] = nb::cast(Array(first, width == 1 ? 1 : 2, shape, owner_, strides));
        return *this;
    }

    nb::dict dict() const { return dict_; }

  private:
    std::span<const Row> rows_;
    nb::object owner_;
    nb::dict dict_;
};

}  // namespace molpeel
