#pragma once

#include "Smp/IObject.h"
#include "Smp/IService.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/Services/LogMessageKind.h"

namespace Smp {
namespace Services {

/// Takes messages.
class ILogger : public virtual IService {
public:
    static constexpr LogMessageKind LMK_Information = 0;
    static constexpr Char8 LMK_InformationName[] = "Information";
    static constexpr LogMessageKind LMK_Event = 1;
    static constexpr Char8 LMK_EventName[] = "Event";
    static constexpr LogMessageKind LMK_Warning = 2;
    static constexpr Char8 LMK_WarningName[] = "Warning";
    static constexpr LogMessageKind LMK_Error = 3;
    static constexpr Char8 LMK_ErrorName[] = "Error";
    static constexpr LogMessageKind LMK_Debug = 4;
    static constexpr Char8 LMK_DebugName[] = "Debug";
    static constexpr Char8 SMP_Logger[] = "Logger";

    ~ILogger() noexcept override = default;

    /// The kind with this name, which is added if it is new.
    virtual LogMessageKind QueryLogMessageKind(String8 messageKindName) = 0;
    /// Logs one message.
    virtual void Log(const IObject* sender, String8 message, LogMessageKind kind = 0) = 0;
};

} // namespace Services
} // namespace Smp
