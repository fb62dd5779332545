cmake_minimum_required(VERSION 3.16)
project(ChatterScopeExample LANGUAGES CXX)

find_package(ChatterScope 0.1 REQUIRED)
add_executable(chatterscope-example main.cpp)
target_link_libraries(chatterscope-example PRIVATE ChatterScope::core)
