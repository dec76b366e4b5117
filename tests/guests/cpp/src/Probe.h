// Models that check the C++ SDK from inside the sandbox. A check is an entry point that throws if
// the SDK is wrong. It runs in `/Model`, beside a Rust `Near::Peer` at `/Peer`.
#pragma once

#include <Smp/IArrayField.h>
#include <Smp/IForcibleField.h>
#include <Smp/ISimpleArrayField.h>
#include <Smp/IStructureField.h>
#include <wasmp/Kit.h>
#include <wasmp/Proxy.h>

#include <list>
#include <source_location>
#include <string_view>

namespace Probes {

using namespace Smp;
using namespace std::literals;
using enum PrimitiveTypeKind;
using enum Publication::ParameterDirectionKind;

constexpr Duration second = 1'000'000'000;

/// The UUIDs of the Rust packages in `level1`. This package's are from 0x900.
constexpr Uuid Id(std::uint64_t number) {
    return {0x9d1c7a40, 0x5be2, 0x4f63, 0x8a17, 0xc3e000000000 + number};
}

using Line = std::source_location;

inline void Expect(bool holds, Line line = Line::current()) {
    if (!holds) {
        throw std::logic_error(line.file_name() + ":"s + std::to_string(line.line()));
    }
}

/// Expects an exception of the class `E`, which `inspect` then sees.
template <typename E> void Throws(const std::function<void()>& work,
                                  const std::function<bool(const E&)>& inspect = {},
                                  Line line = Line::current()) {
    try {
        work();
    } catch (const E& exception) {
        Expect(!inspect || inspect(exception), line);
        return;
    }
    Expect(false, line);
}

class Probe : public wasmp::Model {
public:
    using Model::Model;

protected:
    bool Check(String8 name, std::function<void()> check) {
        checks.emplace_back(name, "", this, std::move(check));
        return true;
    }

    template <typename T> T* Find(String8 path, Line line = Line::current()) const {
        auto* found = dynamic_cast<T*>(GetSimulator()->GetResolver()->ResolveAbsolute(path));
        Expect(found != nullptr, line);
        return found;
    }

    void Say(const std::string& message) const {
        GetSimulator()->GetLogger()->Log(this, message.c_str());
    }

private:
    std::list<wasmp::EntryPoint> checks;
};

} // namespace Probes
