#include "Calls.h"
#include "Life.h"
#include "Values.h"

using namespace Probes;

static Services::ILogger* logger = nullptr;

extern "C" bool Initialise(ISimulator* simulator, Publication::ITypeRegistry* types) {
    logger = simulator->GetLogger();
    types->AddArrayType("Pair", "", Id(0x900), Uuids::Uuid_Float64, sizeof(double), 2);
    Values::RegisterTypes(types);

    wasmp::RegisterProxy<SuccessorProxy>(successorId);
    wasmp::RegisterProxy<Device>(deviceId);
    wasmp::RegisterProxy<Bus>(busId);
    wasmp::RegisterException("Jammed", [](const Exception& arrived) {
        throw wasmp::Exception<Jammed>(arrived.GetSender(), arrived.GetMessage());
    });

    wasmp::DescribeInterface(successorId, "Probes::ISuccessor", "Counts on.");
    wasmp::Implements(Id(0x910), {successorId});
    wasmp::Implements(Id(0x911), {deviceId, busId});
    wasmp::Register<Counter>(simulator, "Probes::Counter", "", Id(0x910));
    wasmp::Register<Thrower>(simulator, "Probes::Thrower", "", Id(0x911));
    wasmp::Register<Calls>(simulator, "Probes::Calls", "", Id(0x912));
    wasmp::Register<Values>(simulator, "Probes::Values", "", Id(0x913));
    wasmp::Register<Life>(simulator, "Probes::Life", "", Id(0x914));
    Throws<DuplicateUuid>([&] { wasmp::Register<Life>(simulator, "Probes::Twin", "", Id(0x914)); });
    return true;
}

// The tutorial has the other form, with a parameter.
extern "C" bool Finalise() {
    logger->Log(nullptr, "finalised");
    return true;
}
