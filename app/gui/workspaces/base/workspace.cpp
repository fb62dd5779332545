#include "app/gui/workspaces/base/workspace.h"
