#include <cstring>

#include "bindings/binding.hpp"
#include "text/msms_labels.hpp"
#include "text/rows.hpp"

namespace molpeel::text {
namespace {

using Table = nb::ndarray<nb::ro, nb::device::cpu>;

template <class Number>
double read_as(const char* place) {
    Number number;
    std::memcpy(&number, place, sizeof number);
    return double(number);
}

template <class Number, class... Others>
auto reader_among(nb::dlpack::dtype type) -> double (*)(const char*) {
    if (type == nb::dtype<Number>()) return read_as<Number>;
    if constexpr (sizeof...(Others) > 0) return reader_among<Others...>(type);
    throw std::invalid_argument("a column holds no plain numbers");
}

void add_columns(const Table& table, std::size_t rows, std::vector<NumberColumn>& columns) {
    if (table.ndim() < 1 || table.ndim() > 2 || table.shape(0) < rows) {
        throw std::invalid_argument("a column has the wrong shape");
    }
    const auto read =
        reader_among<double, float, std::int8_t, std::uint8_t, std::int16_t, std::uint16_t,
                     std::int32_t, std::uint32_t, std::int64_t, std::uint64_t, bool>(table.dtype());
    const auto size = std::ptrdiff_t(table.itemsize());
    const auto* first = static_cast<const char*>(table.data());
    columns.push_back({first, std::ptrdiff_t(table.stride(0)) * size, read});
    for (std::size_t k = 1; table.ndim() == 2 && k < table.shape(1); ++k) {
        columns.push_back(columns.back());
        columns.back().first += table.stride(1) * size;
    }
}

// Calls write(piece) for the pieces of the text in turn, and holds only a few at a time.
void write_rows(nb::callable write, const char* layout, std::size_t rows, nb::list tables,
                nb::list names) {
    constexpr std::size_t rows_at_once = 1 << 15;
    std::vector<Table> held;
    std::vector<NumberColumn> columns;
    for (const nb::handle table : tables)
        add_columns(held.emplace_back(nb::cast<Table>(table)), rows, columns);
    std::vector<std::string> texts;
    for (const nb::handle name : names) {
        const auto bytes = nb::cast<nb::bytes>(name);
        texts.emplace_back(bytes.c_str(), bytes.size());
    }
    for (std::size_t begin = 0; begin < rows; begin += rows_at_once) {
        const std::size_t end = std::min(begin + rows_at_once, rows);
        auto pieces =
            run_job([&](Job& job) { return format_rows(layout, columns, texts, begin, end, job); });
        for (auto& piece : pieces) write(to_array<std::uint8_t, nb::memview>(std::move(piece)));
    }
}

nb::tuple labels(Rows<std::int32_t, 3> triangles, Column<std::int8_t> kinds,
                 Column<std::int32_t> atoms, Column<bool> creases) {
    const std::span kind_of(reinterpret_cast<const FaceKind*>(kinds.data()), kinds.shape(0));
    MsmsLabels made = run_job([&](Job& job) {
        return msms_labels(view(triangles), kind_of, view(atoms), view(creases), job);
    });
    return nb::make_tuple(to_array<int, nb::memview>(std::move(made.vertices)),
                          to_array<int, nb::memview>(std::move(made.triangles)));
}

}  // namespace
}  // namespace molpeel::text

MOLPEEL_KERNEL(text, module) {
    module.def("write_rows", &molpeel::text::write_rows);
    module.def("msms_labels", &molpeel::text::labels);
}
