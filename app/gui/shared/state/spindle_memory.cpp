#include "app/gui/shared/state/spindle_memory.h"
