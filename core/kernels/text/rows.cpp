#include "text/rows.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace molpeel::text {
namespace {

constexpr int longest_number = 330;  // 1e308, with its sign and decimals.

constexpr auto powers_of_ten = [] {
    std::array<std::uint64_t, 18> powers{1};
    for (std::size_t k = 1; k < powers.size(); ++k) powers[k] = 10 * powers[k - 1];
    return powers;
}();

struct Field {
    std::string_view before;
    int width = 0, decimals = 0;
    bool is_name = false;
};

// Takes the fields off the layout, which is left with the text after the last.
std::vector<Field> take_fields(std::string_view& layout) {
    std::vector<Field> fields;
    for (std::size_t mark; (mark = layout.find('%')) != layout.npos;) {
        Field field{layout.substr(0, mark)};
        const char* end = layout.data() + layout.size();
        const char* next = std::from_chars(layout.data() + mark + 1, end, field.width).ptr;
        if (next < end && *next == '.') next = std::from_chars(next + 1, end, field.decimals).ptr;
        if (next == end || std::string_view("dfs").find(*next) == layout.npos || field.width < 0 ||
            field.decimals < 0 || field.decimals > 15) {
            throw std::invalid_argument("a field of the layout is not known");
        }
        field.is_name = *next == 's';
        fields.push_back(field);
        layout.remove_prefix(next + 1 - layout.data());
    }
    return fields;
}

char* put_text(std::string_view text, int width, char* out) {
    for (int k = int(text.size()); k < width; ++k) *out++ = ' ';
    if (text.size() == 1)
        return *out = text[0], out + 1;  // Mostly a space; a call would cost more.
    return text.empty() ? out : std::copy(text.begin(), text.end(), out);
}

char* put_any_number(double value, const Field& field, char* out) {
    if (std::isnan(value)) return put_text("nan", field.width, out);
    char letters[longest_number];
    const auto made = std::to_chars(letters, letters + longest_number, value,
                                    std::chars_format::fixed, field.decimals);
    return put_text({letters, made.ptr}, field.width, out);
}

// It may write spaces past the end that it returns.
char* put_number(double value, const Field& field, char* out) {
    constexpr int padding = 16;
    const int width = field.width, decimals = field.decimals;
    const double scaled = std::rint(std::abs(value) * double(powers_of_ten[decimals]));
    if (!(scaled < 0x1p53) || width > padding) return put_any_number(value, field, out);
    auto rest = std::uint64_t(std::int64_t(scaled));
    int digits = decimals + 1;
    while (rest >= powers_of_ten[digits]) ++digits;
    const int negative = value < 0, length = negative + digits + (decimals > 0);
    std::fill_n(out, padding, ' ');
    char* const end = out + std::max(length, width);
    end[-length] = '-';  // Unless the number is negative, its first digit goes over this.
    char* place = end;
    for (int k = 0; k < decimals; ++k, rest /= 10) *--place = char('0' + rest % 10);
    if (decimals > 0) *--place = '.';
    for (int k = decimals; k < digits; ++k, rest /= 10) *--place = char('0' + rest % 10);
    return end;
}

}  // namespace

std::vector<Buffer<char>> format_rows(std::string_view layout,
                                      std::span<const NumberColumn> columns,
                                      std::span<const std::string> names, std::size_t begin,
                                      std::size_t end, Job& job) {
    constexpr std::size_t rows_per_block = 1024;
    const std::vector<Field> fields = take_fields(layout);
    if (fields.size() != columns.size())
        throw std::invalid_argument("give a column for each field");
    std::size_t longest_name = 0, longest_row = layout.size(), usual_row = layout.size();
    for (const std::string& name : names) longest_name = std::max(longest_name, name.size());
    for (const Field& field : fields) {
        longest_row +=
            field.before.size() + field.width + (field.is_name ? longest_name : longest_number);
        usual_row += field.before.size() + std::max(field.width, field.decimals + 5);
    }

    std::vector<Buffer<char>> pieces(block_count(end - begin, rows_per_block));
    job.for_each_block(Job::unreported, end - begin, rows_per_block, [&](Block block) {
        Buffer<char> piece((block.end - block.begin) * usual_row + longest_row);
        std::size_t used = 0;
        for (std::size_t row = begin + block.begin; row < begin + block.end; ++row) {
            if (piece.size() < used + longest_row) piece.resize(2 * piece.size());
            char* out = piece.data() + used;
            for (std::size_t k = 0; k < fields.size(); ++k) {
                const Field& field = fields[k];
                const double value = columns[k][row];
                out = put_text(field.before, 0, out);
                if (!field.is_name) {
                    out = put_number(value, field, out);
                } else if (0 <= value && value < double(names.size())) {
                    out = put_text(names[std::size_t(value)], field.width, out);
                } else {
                    throw std::invalid_argument("a row has no name");
                }
            }
            used = put_text(layout, 0, out) - piece.data();
        }
        piece.resize(used);
        pieces[block.index] = std::move(piece);
    });
    return pieces;
}

}  // namespace molpeel::text
