# From the bottom up.
add_subdirectory(shared/state)
add_subdirectory(shared/parts)
add_subdirectory(shared/devices)
add_subdirectory(shared/detectors)
add_subdirectory(workspaces/base)
add_subdirectory(workspaces/live)
add_subdirectory(workspaces/stability)
add_subdirectory(workspaces/tap)
add_subdirectory(workspaces/review)
add_subdirectory(shell)

chatter_program(chatterscope main.cpp chatter::base chatter::gui)
