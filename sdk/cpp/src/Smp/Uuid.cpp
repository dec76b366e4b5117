#include "Smp/Uuid.h"

#include <charconv>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>

namespace Smp {
namespace {

Uuid Parse(std::string_view text) {
    bool isValid = text.size() == 36;
    const auto group = [&](size_t first, size_t end) {
        std::uint64_t number = 0;
        isValid = isValid && (end == text.size() || text[end] == '-') &&
                  std::from_chars(text.data() + first, text.data() + end, number, 16).ptr ==
                      text.data() + end;
        return number;
    };
    const auto word = [&](size_t first) {
        return static_cast<std::uint16_t>(group(first, first + 4));
    };
    const Uuid uuid{static_cast<std::uint32_t>(group(0, 8)), word(9), word(14), word(19),
                    group(24, 36)};
    if (!isValid) {
        throw std::invalid_argument("`" + std::string(text) + "` is not a UUID");
    }
    return uuid;
}

auto Groups(const Uuid& uuid) { return std::tie(uuid.Data1, uuid.Data2, uuid.Data3); }

} // namespace

Uuid::Uuid(const char* value) : Uuid(Parse(value != nullptr ? value : "")) {}

bool Uuid::operator==(const Uuid& other) const { return Groups(*this) == Groups(other); }

bool Uuid::operator!=(const Uuid& other) const { return Groups(*this) != Groups(other); }

bool Uuid::operator<(const Uuid& other) const { return Groups(*this) < Groups(other); }

} // namespace Smp

std::size_t std::hash<Smp::Uuid>::operator()(const Smp::Uuid& uuid) const {
    return std::hash<std::string_view>()({reinterpret_cast<const char*>(&uuid), sizeof uuid});
}
