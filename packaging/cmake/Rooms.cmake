# chatter_room(NAME [QT] [SOURCES ...] [PUBLIC ...] [PRIVATE ...])
#
# Makes the current folder the static library chatter::NAME. Its headers are included by their path
# from the top ("core/signal/fft.h") through a link that only its dependants can see, so including a
# room that is not linked fails to build. QT runs moc on the headers among SOURCES.
function(chatter_room name)
    cmake_parse_arguments(PARSE_ARGV 1 room "QT" "" "SOURCES;PUBLIC;PRIVATE")
    set(target chatter_${name})
    add_library(${target} STATIC ${room_SOURCES})
    add_library(chatter::${name} ALIAS ${target})

    file(RELATIVE_PATH place "${PROJECT_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}")
    set(door "${PROJECT_BINARY_DIR}/rooms/${name}")
    cmake_path(GET place PARENT_PATH parent)
    file(MAKE_DIRECTORY "${door}/${parent}")
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${door}/${place}" SYMBOLIC)

    target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${door}>")
    target_link_libraries(${target} PUBLIC ${room_PUBLIC} PRIVATE ${room_PRIVATE})
    set_target_properties(${target} PROPERTIES AUTOMOC ${room_QT})
    chatter_strict_warnings(${target})
endfunction()

# chatter_program(NAME MAIN LIBRARIES...): a program that ships, in bin/ of the build folder.
function(chatter_program name main)
    add_executable(${name} ${main})
    target_link_libraries(${name} PRIVATE ${ARGN})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
    chatter_strict_warnings(${name})
endfunction()
