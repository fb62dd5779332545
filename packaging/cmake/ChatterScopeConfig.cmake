# Provides ChatterScope::core.
include("${CMAKE_CURRENT_LIST_DIR}/ChatterScopeTargets.cmake")
