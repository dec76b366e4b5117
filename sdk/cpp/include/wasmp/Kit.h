// All of the model kit. It uses only the standard's interfaces, so a model that is built on it
// also compiles for any other SMP environment.
#pragma once

#include "wasmp/Component.h"
#include "wasmp/Exception.h"
#include "wasmp/Factory.h"
#include "wasmp/Links.h"
#include "wasmp/Members.h"
#include "wasmp/TextField.h"
