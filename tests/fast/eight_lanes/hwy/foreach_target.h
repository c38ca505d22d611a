// Stands in for Highway's header of this name: there is one target, so no file is included again.
#pragma once

#include <hwy/highway.h>
