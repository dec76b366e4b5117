#pragma once

#include <array>
#include <cstdint>
#include <ostream>

namespace Smp {

/// The identity of a type or of a kind of component, in the five groups of its text.
struct Uuid final {
    std::uint32_t Data1;
    std::array<std::uint16_t, 3> Data2;
    std::array<std::uint8_t, 6> Data3;

    /// All zeros.
    constexpr Uuid() noexcept : Data1(), Data2(), Data3() {}
    constexpr Uuid(std::uint32_t first, const std::array<std::uint16_t, 3>& middle,
                   const std::array<std::uint8_t, 6>& last) noexcept
        : Data1(first), Data2(middle), Data3(last) {}
    /// From the groups as numbers.
    constexpr Uuid(std::uint32_t first, std::uint16_t second, std::uint16_t third,
                   std::uint16_t fourth, std::uint64_t last) noexcept
        : Data1(first), Data2{{second, third, fourth}},
          Data3{{Byte(last, 5), Byte(last, 4), Byte(last, 3), Byte(last, 2), Byte(last, 1),
                 Byte(last, 0)}} {}
    /// With characters for the last two groups.
    constexpr Uuid(std::uint32_t first, std::uint16_t second, std::uint16_t third,
                   const std::array<char, 8>& text) noexcept
        : Uuid(first, second, third, static_cast<std::uint16_t>(Number(text) >> 48U),
               Number(text)) {}
    /// From text such as `6f1d0c52-3a7e-4b19-8c64-0d2f5e9a7b02`. Throws `std::invalid_argument`.
    explicit Uuid(const char* value);

    bool operator==(const Uuid& other) const;
    bool operator!=(const Uuid& other) const;
    bool operator<(const Uuid& other) const;

private:
    static constexpr std::uint8_t Byte(std::uint64_t number, unsigned place) noexcept {
        return static_cast<std::uint8_t>(number >> (8 * place));
    }
    static constexpr std::uint64_t Number(const std::array<char, 8>& text) noexcept {
        std::uint64_t number = 0;
        for (std::size_t i = 0; i < text.size(); ++i) {
            number = number << 8U | static_cast<unsigned char>(text[i]);
        }
        return number;
    }
};

/// Writes the five groups in hexadecimal.
std::ostream& operator<<(std::ostream& os, const Uuid& uuid);

} // namespace Smp

template <> struct std::hash<Smp::Uuid> {
    std::size_t operator()(const Smp::Uuid& uuid) const;
};
